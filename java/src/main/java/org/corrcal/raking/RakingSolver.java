package org.corrcal.raking;

import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Inverses;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.corrcal.rows.Blocks;
import org.corrcal.rows.Layer;
import org.ejml.data.DMatrixRMaj;

/**
 * Newton's method for factors exp(lambda . a) under which the auxiliaries a total (total, 0, ..., 0). The first
 * auxiliary is the constant 1.
 */
public final class RakingSolver {
  private static final int MOST_STEPS = 60;
  /** On the step, not the misfit: when no solution exists the misfit can vanish while weights run to zero. */
  private static final double CONVERGED = 1e-7;
  /** No weight changes by more than e to this power in a step, which keeps Newton's method from overshooting. */
  private static final double LONGEST_STEP = 2;

  public final double[] lambda;
  public final double[] factors;
  private final double[][] auxiliaries;
  private final double[] raked;

  public RakingSolver(double[][] auxiliaries, double[] weights, double total) {
    this.auxiliaries = auxiliaries;
    lambda = new double[auxiliaries.length];
    factors = Dense.filled(weights.length, total / Dense.dot(weights, auxiliaries[0]));
    raked = new double[weights.length];
    for (int i = 0; i < raked.length; i++) {
      raked[i] = weights[i] * factors[i];
    }
    for (int step = 0; step < MOST_STEPS; step++) {
      if (step(total) < CONVERGED) {
        return;
      }
    }
    throw failure(largestMultiplier());
  }

  /** The raked cross-products of the auxiliaries. */
  DMatrixRMaj curvature() {
    return Blocks.crossProducts(auxiliaries, raked);
  }

  DMatrixRMaj invert(DMatrixRMaj curvature) {
    try {
      return Inverses.ofCrossProducts(curvature, Indices.range(0, lambda.length), Layer.SUBSET);
    } catch (Fault singular) {
      throw failure(lambda[1] == 0 ? Math.max(1, singular.columns()[0]) : largestMultiplier());
    }
  }

  /** Takes one step and returns the largest change in a log weight that Newton's method asked for. */
  private double step(double total) {
    DMatrixRMaj curvature = curvature();
    double[] misfit = new double[lambda.length];
    for (int j = 0; j < misfit.length; j++) {
      misfit[j] = (j == 0 ? total : 0) - curvature.get(0, j);
    }
    double[] direction = Dense.times(invert(curvature), Dense.column(misfit)).data;
    double[] changes = new double[raked.length];
    for (int j = 0; j < direction.length; j++) {
      for (int i = 0; i < changes.length; i++) {
        changes[i] += direction[j] * auxiliaries[j][i];
      }
    }
    double largest = 0;
    double largestRise = 0;
    for (int i = 0; i < changes.length; i++) {
      if (raked[i] != 0) {
        largest = Math.max(largest, Math.abs(changes[i]));
        largestRise = Math.max(largestRise, changes[i]);
      }
    }
    double length = Math.min(1, LONGEST_STEP / largestRise);
    for (int j = 0; j < direction.length; j++) {
      lambda[j] += length * direction[j];
    }
    for (int i = 0; i < changes.length; i++) {
      if (raked[i] != 0) {
        double change = Math.exp(length * changes[i]);
        factors[i] *= change;
        raked[i] *= change;
      }
    }
    return largest;
  }

  /** Multipliers run away along the auxiliary whose total cannot be reached. */
  private int largestMultiplier() {
    int worst = 1;
    for (int j = 2; j < lambda.length; j++) {
      worst = Math.abs(lambda[j]) > Math.abs(lambda[worst]) ? j : worst;
    }
    return worst;
  }

  private static Fault failure(int auxiliary) {
    return new Fault("raking", Layer.SUBSET, new int[] {auxiliary - 1},
        "No positive weights make the subset match the cohort.");
  }
}

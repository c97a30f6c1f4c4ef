package org.corrcal.raking;

import java.util.Arrays;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Derivative;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Indices;
import org.corrcal.design.Layout;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Blocks;
import org.corrcal.rows.Layer;
import org.ejml.data.DMatrixRMaj;

/**
 * The subset's moments under raked weights, with their derivative. The auxiliaries are the naive fit's scores, each
 * regressor times the residual: they span the same space as the calibrated fit's influence values, and total zero.
 */
public final class RakedSubset {
  private final Layout layout;
  private final Layer subset;
  private final Moments moments;
  private final Matrix naive;
  private final Matrix total;
  private final double[][] rows;
  private final double[] residualWeights;
  /** What each regressor's score was divided by. */
  private final double[] spreads;
  private final double[][] auxiliaries;
  private final RakingSolver solver;

  public RakedSubset(Cohort cohort, Moments moments, Matrix naive) {
    this.moments = moments;
    this.naive = naive;
    layout = cohort.layout();
    subset = cohort.twoPhase().subset();
    total = moments.of(cohort.everyone()).total();
    rows = subset.readAll();
    int count = layout.recorded.length;
    residualWeights = new double[subset.width()];
    for (int j = 0; j < layout.first.length; j++) {
      residualWeights[j] = j == layout.outcome[0] ? 1 : -naive.get(j, 0);
    }
    double[] residuals = combine(rows, residualWeights);
    spreads = new double[count];
    auxiliaries = new double[count + 1][];
    auxiliaries[0] = rows[0];
    for (int j = 0; j < count; j++) {
      double[] scores = product(rows[layout.recorded[j]], residuals);
      double spread = Math.sqrt(Dense.dot(scores, scores) / scores.length);
      spreads[j] = spread > 0 ? spread : 1;
      auxiliaries[j + 1] = Dense.scale(1 / spreads[j], Dense.column(scores)).data;
    }
    solver = new RakingSolver(auxiliaries, moments.weights(subset), total.get(0, 0));
  }

  /** The standardised auxiliaries of the subset's rows, the constant first. */
  public double[][] auxiliaries() {
    return auxiliaries;
  }

  /** What raking multiplies each subset row's weight by. */
  public double[] factors() {
    return solver.factors;
  }

  /** The raked cross-products, under the given factors if there are any. */
  Matrix sums(double[] givenFactors) {
    Layer raked = subset.reweighted(givenFactors == null ? solver.factors : givenFactors);
    Matrix sums = moments.of(raked);
    // Both rules are needed: the weights as they stand, and their response to the constraints.
    return new Matrix(sums.value(), sums::pull,
        (into, left, right, transposed) -> pullConstraints(into, left, right, sums, moments.weights(raked)));
  }

  /** Differentiates the raking equations: by each weight, by the cohort's size, and by the naive coefficients. */
  private void pullConstraints(Derivative into, DMatrixRMaj left, DMatrixRMaj right, Matrix sums, double[] weights) {
    int width = subset.width();
    int count = spreads.length;
    int[] all = Indices.range(0, width);
    double[] along = combine(rows, right.data);
    // The regression of each row's contribution, v (right . v), on the auxiliaries.
    DMatrixRMaj slopes = Dense.times(crossProducts(rows, auxiliaries, product(weights, along)),
        solver.invert(solver.curvature()));
    DMatrixRMaj onConstant = Dense.pick(slopes, all, new int[] {0});
    DMatrixRMaj onScores = Dense.pick(slopes, all, Indices.range(1, count + 1));
    double[] tiltWeights = new double[layout.regressors.length];
    for (int j = 0; j < count; j++) {
      tiltWeights[layout.recorded[j]] = solver.lambda[j + 1] / spreads[j];
      for (int i = 0; i < width; i++) {
        onScores.set(i, j, onScores.get(i, j) / spreads[j]);
      }
    }
    DMatrixRMaj one = Dense.column(1);
    sums.pickRows(layout.recorded).pull(into, Dense.scale(-1, Dense.times(left, onScores)),
        Dense.column(residualWeights), false);
    total.minus(sums.total()).pull(into, Dense.times(left, onConstant), one, false);

    double[][] regressors = Arrays.copyOf(rows, layout.regressors.length);
    double[] tilted = product(weights, combine(rows, tiltWeights));
    DMatrixRMaj unexplained = Dense.add(crossProducts(rows, regressors, product(tilted, along)), -1,
        Dense.times(slopes, crossProducts(auxiliaries, regressors, tilted)));
    DMatrixRMaj explained = Dense.times(onScores, Dense.pick(sums.value(), layout.recorded, layout.regressors));
    naive.pull(into, Dense.times(left, Dense.add(explained, -1, unexplained)), one, false);
  }

  private static DMatrixRMaj crossProducts(double[][] first, double[][] second, double[] weights) {
    double[][] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return Dense.pick(Blocks.crossProducts(both, weights), Indices.range(0, first.length),
        Indices.range(first.length, both.length));
  }

  private static double[] combine(double[][] columns, double[] coefficients) {
    double[] result = new double[columns[0].length];
    for (int j = 0; j < coefficients.length; j++) {
      for (int i = 0; i < result.length; i++) {
        result[i] += coefficients[j] * columns[j][i];
      }
    }
    return result;
  }

  private static double[] product(double[] a, double[] b) {
    double[] result = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      result[i] = a[i] * b[i];
    }
    return result;
  }
}

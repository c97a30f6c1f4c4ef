package org.corrcal.selection;

import java.util.Arrays;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Inverses;
import org.corrcal.core.Indices;
import org.corrcal.rows.Blocks;
import org.corrcal.rows.Layer;
import org.ejml.data.DMatrixRMaj;

/**
 * How far a unit of a record's residual moves a coefficient. A record's influence is that times its residual and its
 * weight. TargetCoefficient 0 is the intercept, and term j + 1 the slope of regressor j.
 */
final class Leverage {
  private final Records cohort;
  /** For each regressor, its mean in each stratum. */
  private final double[][] centres;
  private final DMatrixRMaj inverse;
  private final double information;

  Leverage(Records cohort) {
    this.cohort = cohort;
    int count = cohort.regressors.length;
    double[] weights = new double[cohort.size()];
    Arrays.setAll(weights, i -> cohort.weights[i] * cohort.sensitivity(i));
    information = Values.sum(weights);
    centres = Arrays.stream(cohort.regressors).map(column -> Values.means(column, weights, cohort.strata))
        .toArray(double[][]::new);
    // Column 0 stands for the intercept, so that a fault numbers the columns as the engine's others do.
    DMatrixRMaj sums = Blocks.crossProducts(weights.length, count + 1, 1, (from, rows, block, blockWeights, worker) -> {
      System.arraycopy(weights, from, blockWeights, 0, rows);
      for (int j = 0; j < count; j++) {
        for (int i = 0; i < rows; i++) {
          block[j + 1][i] = centred(j, from + i);
        }
      }
    });
    inverse = Inverses.ofCrossProducts(sums, Indices.range(1, count + 1), Layer.COHORT);
  }

  /** Every record's, by its first measure. */
  double[] of(int term) {
    double[] leverage = Dense.filled(cohort.size(), term == 0 ? 1 / information : 0);
    for (int j = 0; j < centres.length; j++) {
      double share = share(term, j);
      for (int i = 0; i < leverage.length; i++) {
        leverage[i] += share * centred(j, i);
      }
    }
    return leverage;
  }

  /** What a unit of one regressor adds to the leverage for a term. */
  double share(int term, int regressor) {
    if (term > 0) {
      return inverse.get(term - 1, regressor);
    }
    double share = 0;
    for (int j = 0; j < centres.length; j++) {
      share -= centres[j][0] * inverse.get(j, regressor);
    }
    return share;
  }

  /** A regressor's variance given the others. */
  double partialVariance(int regressor) {
    return 1 / (inverse.get(regressor, regressor) * information);
  }

  private double centred(int regressor, int record) {
    return cohort.regressors[regressor][record] - centres[regressor][cohort.strata[record]];
  }
}

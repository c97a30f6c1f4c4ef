package org.corrcal.adaptive;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Matrix;
import org.corrcal.algebra.Noise;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Indices;
import org.corrcal.design.Layout;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Blocks;
import org.corrcal.rows.Layer;
import org.corrcal.rows.Units;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The errors in a binary outcome that an audit may have missed. Where it found none among the recorded non-cases, its
 * variance has nothing for them, though each would stand for many people. So the variance allows for two such errors,
 * less those that were found, shared between recorded cases and non-cases by their weight.
 */
public final class MissedOutcomes {
  /** With 2, a 95% interval reaches 2.8 errors, and an audit that should hold so many finds none 6% of the time. */
  private static final double ALLOWED = 2;

  /** Whether the audit found no error where most of the weight is. */
  public final boolean noneFound;
  /** The disturbance of the totals of each standardised regressor times the outcome, on the cohort's scale. */
  public final Matrix totals;

  public MissedOutcomes(Cohort cohort) {
    Layout layout = cohort.layout();
    int count = layout.regressors.length;
    if (!cohort.design().isValidation() || !layout.outcomeHasError || !isBinary(cohort)) {
      noneFound = false;
      totals = Matrix.zeros(count, 1);
      return;
    }
    Moments moments = new Moments(cohort, 1);
    Layer rows = cohort.twoPhase().subset(layout.measuredOutcome());
    double[] recorded = outcomes(rows, layout.outcome[0], cohort.firstUnits(), layout);
    double[] truths = outcomes(rows, layout.second[layout.exposures.length], cohort.trueUnits(), layout);
    double[] weights = moments.weights(rows);
    double total = StatUtils.sum(weights);
    double expansion = moments.totalWeight(cohort.everyone()) / total;
    double[] chances = new double[weights.length];
    boolean unseen = false;
    for (int value : new int[] {0, 1}) {
      int[] cell = IntStream.range(0, weights.length).filter(row -> recorded[row] == value).toArray();
      double share = StatUtils.sum(Indices.pick(weights, cell)) / total;
      long found = Arrays.stream(cell).filter(row -> truths[row] != value).count();
      unseen |= share > 0.5 && found == 0;
      Arrays.stream(cell).forEach(row -> chances[row] = Math.max(0, ALLOWED * share - found) / cell.length);
    }
    noneFound = unseen;
    Arrays.setAll(chances, row -> chances[row] * Math.pow(weights[row] * expansion, 2));
    totals = new Matrix(lowerFactor(Blocks.crossProducts(rows.select(layout.known).readAll(), chances)))
        .times(Noise.of(count));
  }

  /** The first measure may be a probability, which counts as the value that it is nearer. */
  private static boolean isBinary(Cohort cohort) {
    return cohort.hasBinaryTruth(cohort.layout().exposures.length)
        && Arrays.stream(cohort.firstResponse().values).allMatch(value -> value >= 0 && value <= 1);
  }

  private static double[] outcomes(Layer rows, int column, Units units, Layout layout) {
    return Arrays.stream(rows.column(column))
        .map(value -> Math.rint(units.centre(layout.outcome[0]) + units.scale(layout.outcome[0]) * value))
        .toArray();
  }

  /** Cholesky's, with a column of zeros for each direction that has no variance. */
  private static DMatrixRMaj lowerFactor(DMatrixRMaj squares) {
    DMatrixRMaj rest = squares;
    DMatrixRMaj factor = new DMatrixRMaj(squares.numRows, squares.numRows);
    for (int j = 0; j < factor.numRows; j++) {
      if (rest.get(j, j) > 1e-10 * squares.get(j, j)) {
        DMatrixRMaj column = Dense.scale(1 / Math.sqrt(rest.get(j, j)), CommonOps_DDRM.extractColumn(rest, j, null));
        CommonOps_DDRM.insert(column, factor, 0, j);
        rest = Dense.add(rest, -1, Dense.times(column, Dense.transpose(column)));
      }
    }
    return factor;
  }
}

package org.corrcal.selection;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.corrcal.design.Family;

/** What the first measure alone says of each record's influence on one term, and of how wrong that may be. */
final class FirstLook {
  /** Before any audit, error is taken to make up this share of a doubtful variable's variance. */
  static final double ASSUMED_ERROR = 0.3;

  final double[] leverage;
  final double[] residual;
  /** Their root mean squares. */
  final double leverageScale;
  final double residualScale;
  /** The variances of their errors, as assumed. */
  final IntToDoubleFunction leverageError;
  final IntToDoubleFunction residualError;

  FirstLook(Records cohort, Leverage direction, int term, int[] exposures, boolean outcomeHasError) {
    leverage = direction.of(term);
    residual = cohort.residuals;
    leverageScale = scale(leverage, cohort.weights);
    residualScale = scale(residual, cohort.weights);
    double ownError = carried(direction, exposures, j -> direction.share(term, j));
    leverageError = i -> ownError;
    double predictorError = carried(direction, exposures, j -> cohort.slopes[j]);
    double outcomeError = outcomeHasError ? ASSUMED_ERROR : 0;
    residualError = i -> predictorError * cohort.sensitivity(i) * cohort.sensitivity(i)
        + outcomeError * (cohort.family == Family.LINEAR ? residualScale * residualScale : cohort.doubt(i));
  }

  /** The squared distance of a record from the centre; 2 on average. */
  double remoteness(int record) {
    double across = leverage[record] / leverageScale;
    double up = residual[record] / residualScale;
    return across * across + up * up;
  }

  /** Errors are often larger in records that look odd, or on one side. */
  List<Grouping> groupings() {
    return List.of(
        Grouping.cut(leverage.length, this::remoteness, 2, 4, 8),
        Grouping.cut(leverage.length, i -> leverage[i] / leverageScale, -1, 0, 1),
        Grouping.cut(leverage.length, i -> residual[i] / residualScale, -1, 0, 1));
  }

  /** Cells of like influence, to spread a sample over. */
  List<int[]> cells() {
    return List.of(
        Grouping.cut(leverage.length, i -> residual[i] / residualScale, -1.5, -0.6, 0, 0.6, 1.5).labels,
        Grouping.cut(leverage.length, i -> leverage[i] / leverageScale, -2.5, -1.5, -0.6, 0, 0.6, 1.5, 2.5).labels);
  }

  /** The variance that the assumed errors of the exposures carry into a combination of them. */
  private static double carried(Leverage direction, int[] exposures, IntToDoubleFunction coefficient) {
    return ASSUMED_ERROR * Arrays.stream(exposures)
        .mapToDouble(j -> Math.pow(coefficient.applyAsDouble(j), 2) * direction.partialVariance(j)).sum();
  }

  private static double scale(double[] values, double[] weights) {
    double squares = Values.mean(Values.squares(values), weights);
    return squares > 0 ? Math.sqrt(squares) : 1;
  }
}

package org.corrcal.check.variance;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.corrcal.cohort.Cohort;
import org.corrcal.diagnosis.Support;
import org.corrcal.estimator.Estimator;
import org.corrcal.inference.Influence;
import org.corrcal.moments.Moments;

/** Whether a subset's unequal weights leave the sandwich resting on too few rows. */
public final class UnevenWeights {
  /** Weights are unequal when they leave less than this share of the subset, and fewer rows than this. */
  private static final double UNEVEN_SHARE = 2.0 / 3;
  private static final double UNEVEN_ROWS = 150;
  private static final double FEW_UNITS = 10;
  /** Under this effective size the count of units is itself too noisy to clear a fit. */
  private static final double FEW_ROWS = 80;
  private static final int FEW_ERRORS = 5;
  /** Columns are standardised, so a smaller difference is rounding. */
  private static final double ROUNDING = 1e-9;

  /** The fewest effective units behind a main coefficient's variance; NaN unless the weights are unequal. */
  public final double units;
  public final boolean flagged;

  /** {@code rows} is the size of the subset, or of its smallest substudy. */
  public UnevenWeights(Cohort cohort, Moments moments, Estimator estimator, int rows) {
    double size = Support.effectiveSubset(cohort, moments);
    boolean uneven = size < Math.min(UNEVEN_SHARE * rows, UNEVEN_ROWS);
    units = uneven ? fewestUnits(moments, estimator) : Double.NaN;
    flagged = uneven && (size < FEW_ROWS || units < FEW_UNITS || mayHaveMissedErrors(cohort, moments));
  }

  /**
   * Whether the rows of more than average weight show hardly any error in the outcome. The influence values then look
   * tame just when the audit has missed the errors that count most, such as cases among recorded non-cases.
   */
  private static boolean mayHaveMissedErrors(Cohort cohort, Moments moments) {
    if (!cohort.design().isValidation() || !cohort.layout().outcomeHasError) {
      return false;
    }
    int outcome = cohort.layout().exposures.length;
    double[][] pairs = cohort.pairs(outcome, 0);
    double[] weights = moments.weights(cohort.twoPhase().subset(outcome));
    double mean = Arrays.stream(weights).average().orElse(0);
    return IntStream.range(0, weights.length)
        .filter(i -> weights[i] > mean && Math.abs(pairs[0][i] - pairs[1][i]) > ROUNDING).count() < FEW_ERRORS;
  }

  private static double fewestUnits(Moments moments, Estimator estimator) {
    Influence influence = new Influence(moments).add(estimator.solve(moments).pickRows(estimator.mainCoefficients()));
    return Arrays.stream(influence.effectiveUnits()).min().orElse(0);
  }
}

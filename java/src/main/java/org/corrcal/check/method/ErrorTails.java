package org.corrcal.check.method;

import org.corrcal.algebra.Dense;
import org.corrcal.cohort.Cohort;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;

/** Whether repeats show errors with heavier tails than the normal ones that the conditional score assumes. */
public final class ErrorTails {
  /** A normal variable has 3. */
  private static final double HEAVY = 4.5;
  /** In standard errors of a normal sample's kurtosis, which is skewed. */
  private static final double BEYOND_CHANCE = 5;
  /** Errors that add less variance than this to the linear predictor leave little to correct. */
  private static final double SLIGHT = 0.02;

  private ErrorTails() {}

  /** The kurtosis of an exposure's changes between repeats if it matters to this slope, and otherwise NaN. */
  public static double heavy(Cohort cohort, Moments moments, int exposure, double slope) {
    Layer layer = cohort.changes(exposure);
    double[] changes = layer.readAll()[1];
    double[] weights = moments.weights(layer);
    double total = Dense.dot(weights, Dense.filled(weights.length, 1));
    double mean = Dense.dot(weights, changes) / total;
    double variance = 0;
    double fourth = 0;
    for (int i = 0; i < changes.length; i++) {
      double square = (changes[i] - mean) * (changes[i] - mean);
      variance += weights[i] * square / total;
      fourth += weights[i] * square * square / total;
    }
    double kurtosis = fourth / (variance * variance);
    double effect = slope * cohort.firstUnits().scale(cohort.layout().exposures[exposure]);
    boolean matters = effect * effect * variance / 2 > SLIGHT
        && kurtosis > Math.max(HEAVY, 3 + BEYOND_CHANCE * Math.sqrt(24 / layer.effectiveSize()));
    return matters ? kurtosis : Double.NaN;
  }
}

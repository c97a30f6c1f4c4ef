package org.corrcal.diagnosis;

import java.util.Arrays;
import org.corrcal.cohort.Cohort;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;

/** Whether repeats show errors whose size changes with the exposure, where the conditional score takes one for all. */
public final class GrowingErrors {
  /** The slope times the growth of the errors' variance is about the score's relative bias; less is tolerable. */
  private static final double SLIGHT = 0.05;
  private static final int LEAST_CHANGES = 10;

  /** The rank correlation of the size of a change between readings with their mean; NaN if there are too few. */
  public final double correlation;
  public final boolean flagged;

  /** {@code slope} is the exposure's coefficient. */
  public GrowingErrors(Cohort cohort, Moments moments, int exposure, double slope) {
    Layer layer = cohort.changes(exposure);
    if (layer.size() < LEAST_CHANGES) {
      correlation = Double.NaN;
      flagged = false;
      return;
    }
    int column = cohort.layout().exposures[exposure];
    double[] weights = moments.weights(layer);
    double[] changes = layer.column(1);
    double[] first = cohort.everyone().select(new int[] {0, column}).atPeopleOf(layer).column(1);
    double[] means = new double[changes.length];
    Arrays.setAll(means, i -> first[i] + changes[i] / 2);
    double[] levels = Covariation.centred(means, weights);
    double[] variances = Arrays.stream(Covariation.centred(changes, weights)).map(change -> change * change / 2)
        .toArray();
    // Ranks keep the test's power when a few large changes would rule the variances.
    Covariation test = new Covariation(layer, moments, Covariation.centred(ranks(levels), weights),
        Covariation.centred(ranks(variances), weights), 1);
    double products = 0;
    double squares = 0;
    for (int i = 0; i < levels.length; i++) {
      products += weights[i] * levels[i] * variances[i];
      squares += weights[i] * levels[i] * levels[i];
    }
    correlation = test.correlation;
    flagged = Math.abs(slope * cohort.firstUnits().scale(column) * products / squares) > SLIGHT
        && test.probability < Finding.FALSE_ALARM / cohort.layout().exposures.length;
  }

  /** Equal values have one rank. */
  private static double[] ranks(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return Arrays.stream(values).map(value -> Arrays.binarySearch(sorted, value)).toArray();
  }
}

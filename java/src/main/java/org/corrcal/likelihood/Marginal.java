package org.corrcal.likelihood;

import java.util.Arrays;
import org.corrcal.core.Distributions;

/** One true exposure's distribution in the cohort, from the masses at rising nodes and any mass at zero. */
final class Marginal {
  private static final double LEAST_TAIL = 1e-12;

  private final double[] values;
  private final double[] scores;
  private final double atZero;
  private final ErrorLaw law;

  /** {@code values} are on the working scale. */
  Marginal(double[] values, double[] masses, double zeros, ErrorLaw law) {
    this.values = values;
    this.law = law;
    double total = Arrays.stream(masses).sum();
    atZero = zeros / (zeros + total);
    scores = new double[values.length];
    double below = 0;
    for (int k = 0; k < scores.length; k++) {
      scores[k] = score((below + masses[k] / 2) / total);
      below += masses[k];
    }
  }

  private static double score(double probability) {
    return Distributions.normalQuantile(Math.max(LEAST_TAIL, Math.min(1 - LEAST_TAIL, probability)));
  }

  /** Linear between nodes against the normal score, which is exact for a normal distribution. */
  double quantile(double probability) {
    if (probability <= atZero && atZero > 0) {
      return 0;
    }
    double score = score((probability - atZero) / (1 - atZero));
    int found = Arrays.binarySearch(scores, score);
    int above = Math.max(1, Math.min(scores.length - 1, found < 0 ? -found - 1 : found));
    double gap = scores[above] - scores[above - 1];
    double share = gap > 0 ? Math.max(0, Math.min(1, (score - scores[above - 1]) / gap)) : 0;
    return law.fromWorking(values[above - 1] + share * (values[above] - values[above - 1]));
  }
}

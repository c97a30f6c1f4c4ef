package org.corrcal.diagnosis;

import org.corrcal.algebra.Dense;
import org.corrcal.cohort.Cohort;

/**
 * Spots a second measure in other units than the first. A difference must be both large and far beyond chance, so
 * that neither a big study's slight drift nor a small one's noise raises it.
 */
public final class UnitCheck {
  private static final double LARGE_RATIO = 1.5;
  /** In mean absolute deviations of the less variable measure. */
  private static final double LARGE_SHIFT = 1.25;
  private static final double BEYOND_CHANCE = 4;
  private static final int LEAST_PAIRS = 5;

  private UnitCheck() {}

  /** A flag for each error-prone column on each occasion. */
  public static double[] of(Cohort cohort) {
    int prone = cohort.layout().proneCount();
    double[] flags = new double[prone * cohort.occasionCount()];
    for (int i = 0; i < flags.length; i++) {
      double[][] pairs = cohort.pairs(i % prone, i / prone);
      if (pairs[0].length >= LEAST_PAIRS) {
        boolean differs = cohort.design().isTwoPhase() ? slopeDiffers(pairs[0], pairs[1])
            : distributionDiffers(pairs[0], pairs[1]);
        flags[i] = differs ? 1 : 0;
      }
    }
    return flags;
  }

  /** Repeats should share their centre and their spread. */
  private static boolean distributionDiffers(double[] first, double[] second) {
    double[] firstSpread = absolute(centred(first));
    double[] secondSpread = absolute(centred(second));
    double smaller = Math.min(mean(firstSpread), mean(secondSpread));
    double larger = Math.max(mean(firstSpread), mean(secondSpread));
    return Math.abs(mean(first) - mean(second)) > LARGE_SHIFT * smaller && meansDiffer(first, second)
        || larger > LARGE_RATIO * smaller && meansDiffer(firstSpread, secondSpread);
  }

  /** A measure with independent error rises one for one with the truth. */
  private static boolean slopeDiffers(double[] first, double[] truth) {
    double[] x = centred(truth);
    double[] y = centred(first);
    double squares = Dense.dot(x, x);
    double slope = Dense.dot(x, y) / squares;
    double variance = 0;
    for (int i = 0; i < x.length; i++) {
      variance += Math.pow(x[i] * (y[i] - slope * x[i]) / squares, 2);
    }
    return (slope > LARGE_RATIO || slope < 1 / LARGE_RATIO)
        && Math.abs(slope - 1) > BEYOND_CHANCE * Math.sqrt(variance * x.length / (x.length - 2));
  }

  private static boolean meansDiffer(double[] a, double[] b) {
    double[] differences = Dense.add(Dense.column(a), -1, Dense.column(b)).data;
    double[] deviations = centred(differences);
    return Math.abs(mean(differences))
        > BEYOND_CHANCE * Math.sqrt(Dense.dot(deviations, deviations) / a.length / (a.length - 1));
  }

  private static double mean(double[] values) {
    return Dense.dot(values, Dense.filled(values.length, 1)) / values.length;
  }

  private static double[] centred(double[] values) {
    return Dense.add(Dense.column(values), -mean(values), Dense.column(Dense.filled(values.length, 1))).data;
  }

  private static double[] absolute(double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.abs(values[i]);
    }
    return values;
  }
}

package org.corrcal.check.data;

import java.util.Arrays;
import org.corrcal.algebra.Dense;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Distributions;
import org.corrcal.design.Design;
import org.corrcal.rows.Layer;

/**
 * Spots a second measure in other units than the first. A difference must be both large and far beyond chance, so
 * that neither a big study's slight drift nor a small one's noise raises it.
 */
public final class UnitCheck {
  private static final double LARGE_RATIO = 1.5;
  /** In mean absolute deviations of the less variable measure. */
  private static final double LARGE_SHIFT = 1.25;
  /** The level of each test: four standard errors, in a large subset. */
  private static final double BEYOND_CHANCE = 0.99994;
  private static final int LEAST_PAIRS = 5;

  private UnitCheck() {}

  /**
   * A flag for each error-prone column on each occasion. A biomarker may differ from the first measure, so its later
   * readings are compared, together, with its own first.
   */
  public static double[] of(Cohort cohort) {
    int prone = cohort.layout().proneCount();
    double[] flags = new double[prone * cohort.occasionCount()];
    for (int i = 0; i < flags.length; i++) {
      boolean biomarker = cohort.design().has(Design.Trait.BIOMARKERS);
      if (biomarker && i < prone) {
        continue;
      }
      double[][] pairs = biomarker ? biomarkerPairs(cohort, i % prone) : cohort.pairs(i % prone, i / prone);
      if (pairs[0].length >= LEAST_PAIRS) {
        boolean differs = cohort.design().isValidation() ? slopeDiffers(pairs[0], pairs[1])
            : distributionDiffers(pairs[0], pairs[1]);
        flags[i] = differs ? 1 : 0;
      }
    }
    return flags;
  }

  /** Each later reading of a biomarker, after the same person's first. */
  private static double[][] biomarkerPairs(Cohort cohort, int variable) {
    Layer subset = cohort.twoPhase().subset(variable);
    Layer changes = cohort.changes(variable);
    double[] readings = subset.readAll()[cohort.layout().second[variable]];
    double[] first = new double[changes.size()];
    Arrays.setAll(first, row -> readings[subset.firstRowFrom(changes.person(row))]);
    double[] later = changes.readAll()[1];
    Arrays.setAll(later, row -> first[row] + later[row]);
    return new double[][] {first, later};
  }

  /** Repeats should share their centre and their spread. */
  private static boolean distributionDiffers(double[] first, double[] second) {
    double firstSpread = mean(absolute(centred(first)));
    double secondSpread = mean(absolute(centred(second)));
    double smaller = Math.min(firstSpread, secondSpread);
    if (Math.abs(mean(first) - mean(second)) > LARGE_SHIFT * smaller && meansDiffer(first, second)) {
      return true;
    }
    // About a common centre, so that one wild value does not add to every deviation of its own measure alone.
    double centre = (mean(first) + mean(second)) / 2;
    return Math.max(firstSpread, secondSpread) > LARGE_RATIO * smaller
        && meansDiffer(absolute(less(first, centre)), absolute(less(second, centre)));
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
        && isBeyondChance(slope - 1, variance * x.length / (x.length - 2), x.length - 2);
  }

  private static boolean meansDiffer(double[] a, double[] b) {
    double[] differences = Dense.add(Dense.column(a), -1, Dense.column(b)).data;
    double[] deviations = centred(differences);
    return isBeyondChance(mean(differences), Dense.dot(deviations, deviations) / a.length / (a.length - 1),
        a.length - 1);
  }

  private static boolean isBeyondChance(double difference, double variance, int freedom) {
    return Math.abs(difference) > Distributions.studentCritical(BEYOND_CHANCE, freedom) * Math.sqrt(variance);
  }

  private static double mean(double[] values) {
    return Dense.dot(values, Dense.filled(values.length, 1)) / values.length;
  }

  private static double[] centred(double[] values) {
    return less(values, mean(values));
  }

  private static double[] less(double[] values, double centre) {
    return Dense.add(Dense.column(values), -centre, Dense.column(Dense.filled(values.length, 1))).data;
  }

  private static double[] absolute(double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.abs(values[i]);
    }
    return values;
  }
}

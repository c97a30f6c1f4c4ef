package org.corrcal.core;

import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;

/** The reference distributions of the tests and intervals. */
public final class Distributions {
  private static final double ROOT_TWO = Math.sqrt(2);

  private Distributions() {}

  public static double normalQuantile(double probability) {
    return ROOT_TWO * Erf.erfInv(2 * probability - 1);
  }

  public static double normalProbability(double z) {
    return Erf.erfc(-z / ROOT_TWO) / 2;
  }

  /** The multiplier of a two-sided normal interval. */
  public static double normalCritical(double level) {
    Fault.require(level > 0 && level < 1, "The level must lie between 0 and 1.");
    return ROOT_TWO * Erf.erfInv(level);
  }

  public static double studentCritical(double level, double freedom) {
    return new TDistribution(null, freedom).inverseCumulativeProbability((1 + level) / 2);
  }

  /** The two-sided p-value of a t statistic, given its square. */
  public static double studentTail(double square, double freedom) {
    return fisherTail(square, 1, freedom);
  }

  /** The upper tail of the F distribution. */
  public static double fisherTail(double statistic, double numerator, double denominator) {
    return Beta.regularizedBeta(denominator / (denominator + numerator * statistic), denominator / 2, numerator / 2);
  }

  public static double chiSquareQuantile(double probability, double freedom) {
    return new ChiSquaredDistribution(null, freedom, 1e-12).inverseCumulativeProbability(probability);
  }

  public static double chiSquareTail(double statistic, double freedom) {
    return statistic == Double.POSITIVE_INFINITY ? 0 : Gamma.regularizedGammaQ(freedom / 2, statistic / 2);
  }
}

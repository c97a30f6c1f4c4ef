package org.corrcal.core;

/**
 * The allowance for having estimated the subset's part of the variance from few rows. That part is a mean of squared
 * products, which by Satterthwaite's rule has only 2n / (kurtosis - 1) degrees of freedom. Multiplying its standard
 * error by t / z lets the normal quantiles used everywhere else give a 95% interval.
 */
public final class SmallSample {
  /** The kurtosis of a product of independent normal variables, such as a regressor and a residual. */
  public static final double PRODUCT = 9;
  /** The kurtosis of a squared normal variable, such as an error. */
  public static final double SQUARE = 15;
  private static final double LEAST_FREEDOM = 2;
  /** Past this, t's quantile is z's to six digits, and slow to find. */
  private static final double MOST_FREEDOM = 1e6;

  private SmallSample() {}

  /** The rows left once this many parameters have been fitted. */
  public static double spareRows(double rows, int parameters) {
    return Math.max(1, rows - parameters);
  }

  public static double inflation(double rows, int parameters, double kurtosis) {
    double spare = spareRows(rows, parameters);
    double freedom = Math.max(LEAST_FREEDOM, Math.min(MOST_FREEDOM, 2 * spare / (kurtosis - 1)));
    return Math.sqrt(rows / spare)
        * Distributions.studentCritical(0.95, freedom) / Distributions.normalCritical(0.95);
  }
}

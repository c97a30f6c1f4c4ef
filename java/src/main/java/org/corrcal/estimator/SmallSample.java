package org.corrcal.estimator;

import org.corrcal.core.Distributions;

/**
 * The allowance for having estimated the subset's part of the variance from few rows. That part is a mean of squared
 * products, which by Satterthwaite's rule has only 2n / (kurtosis - 1) degrees of freedom. Multiplying its standard
 * error by t / z lets the normal quantiles used everywhere else give a 95% interval.
 */
final class SmallSample {
  /** The kurtosis of a product of independent normal variables, such as a regressor and a residual. */
  static final double PRODUCT = 9;
  /** The kurtosis of a squared normal variable, such as an error. */
  static final double SQUARE = 15;
  private static final double LEAST_FREEDOM = 2;

  private SmallSample() {}

  static double inflation(double rows, double kurtosis) {
    double freedom = Math.max(LEAST_FREEDOM, 2 * rows / (kurtosis - 1));
    return Distributions.studentCritical(0.95, freedom) / Distributions.normalCritical(0.95);
  }
}

package org.corrcal.outcome;

import java.util.Arrays;
import org.corrcal.design.Family;

/**
 * One row's part in a score that allows for normal error in the regressors v. With c the errors' covariance times the
 * coefficients, it is r v + t c, where r and t depend on the linear predictor and on the variance s of its error.
 */
public final class NoisyScore {
  /** The places of r, t and their derivatives by the predictor and by s. */
  public static final int R = 0;
  public static final int T = 1;
  public static final int R_BY_PREDICTOR = 2;
  public static final int T_BY_PREDICTOR = 3;
  public static final int R_BY_NOISE = 4;
  public static final int T_BY_NOISE = 5;
  public static final int PARTS = 6;

  /** Terms this far below the largest end a sum over counts. */
  private static final double NEGLIGIBLE = 1e-18;
  /** No count is this large, and summing around one would take too long. */
  private static final double WILD_COUNT = 1e10;

  private NoisyScore() {}

  /** Fills {@code parts}. The derivative of r by the predictor is always below zero. */
  public static void evaluate(Family family, double y, double predictor, double noise, double[] parts) {
    if (family == Family.LOGISTIC) {
      double shifted = predictor + (y - 0.5) * noise;
      double odds = Math.exp(-Math.abs(shifted));
      double variance = Glm.logisticVariance(odds);
      conditional(y - 0.5, Glm.logisticResidual(y, shifted, odds), variance, (0.5 - y) * variance, parts);
    } else if (family == Family.POISSON) {
      counts(y, predictor + y * noise, noise, parts);
    } else {
      corrected(y, Math.exp(predictor - noise / 2), parts);
    }
    parts[R_BY_PREDICTOR] = Math.min(parts[R_BY_PREDICTOR], -Glm.LEAST_VARIANCE);
  }

  /** Stefanski and Carroll's score: the residual given the sufficient statistic v + shift c, times that statistic. */
  private static void conditional(double shift, double residual, double variance, double byNoise, double[] parts) {
    parts[R] = residual;
    parts[T] = shift * residual;
    parts[R_BY_PREDICTOR] = -variance;
    parts[T_BY_PREDICTOR] = -shift * variance;
    parts[R_BY_NOISE] = byNoise;
    parts[T_BY_NOISE] = shift * byNoise;
  }

  /** Nakamura's corrected score, which needs only a log-linear mean. */
  private static void corrected(double y, double mean, double[] parts) {
    parts[R] = y - mean;
    parts[T] = mean;
    parts[R_BY_PREDICTOR] = -mean;
    parts[T_BY_PREDICTOR] = mean;
    parts[R_BY_NOISE] = mean / 2;
    parts[T_BY_NOISE] = -mean / 2;
  }

  /** Given the statistic, a count j has a chance proportional to exp(j predictor - j^2 noise / 2) / j!. */
  private static void counts(double y, double predictor, double noise, double[] parts) {
    double mode = mode(predictor, noise);
    if (!(mode < WILD_COUNT)) {
      Arrays.fill(parts, Double.NaN);
      return;
    }
    double[] sums = {1, 0, 0, 0};
    double decay = Math.exp(-noise);
    double rate = Math.exp(predictor - (mode + 0.5) * noise);
    double term = 1;
    double ratio = rate;
    for (int gap = 1; term > NEGLIGIBLE; gap++, ratio *= decay) {
      term = addPowers(sums, term * ratio / (mode + gap), gap);
    }
    term = 1;
    ratio = decay / rate;
    for (int gap = 1; gap <= mode && term > NEGLIGIBLE; gap++, ratio *= decay) {
      term = addPowers(sums, term * ratio * (mode - gap + 1), -gap);
    }
    double shift = sums[1] / sums[0];
    double variance = sums[2] / sums[0] - shift * shift;
    double skew = sums[3] / sums[0] - 3 * shift * variance - shift * shift * shift;
    double residual = y - mode - shift;
    conditional(y, residual, variance, skew / 2 - residual * variance, parts);
  }

  private static double addPowers(double[] sums, double term, double gap) {
    sums[0] += term;
    sums[1] += term * gap;
    sums[2] += term * gap * gap;
    sums[3] += term * gap * gap * gap;
    return term;
  }

  /** Near the likeliest count: Newton's method for its logarithm, which falls to the root from above. */
  private static double mode(double predictor, double noise) {
    if (predictor < 1) {
      return 0;
    }
    double log = Math.min(predictor, Math.log(1 + predictor / noise));
    for (double step = 1; step > 1e-9; log -= step) {
      double pull = Math.exp(log) * noise;
      step = (log + pull - predictor) / (1 + pull);
    }
    return Math.floor(Math.exp(log));
  }
}

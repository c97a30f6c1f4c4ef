package org.corrcal.simulation;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.corrcal.simulation.Fields.Range;

/**
 * A distribution of errors, standardised to mean 0 and variance 1. StrictMath gives the same bits on every machine of
 * a cluster.
 */
abstract class ErrorShape {
  private static final String FIELD = "error_shape";
  private static final double WIDEST_LOG = 3;

  static ErrorShape read(Fields fields) {
    String name = fields.choice("errors", "normal", "mixture", "lognormal");
    double[] given = fields.numbers(FIELD, Range.ANY);
    if ("mixture".equals(name)) {
      double[] shape = given.length == 0 ? new double[] {0.3, 3, 1} : given;
      if (shape.length != 3 || !(shape[0] > 0 && shape[0] < 1 && shape[2] > 0)) {
        throw Fields.fault(FIELD, "must be the second component's probability (between 0 and 1), mean and positive SD");
      }
      return new Mixture(shape[0], shape[1], shape[2]);
    }
    if ("lognormal".equals(name)) {
      double[] shape = given.length == 0 ? new double[] {1} : given;
      if (shape.length != 1 || !(shape[0] >= 1e-6 && shape[0] <= WIDEST_LOG)) {
        throw Fields.fault(FIELD, "must be the SD of the logarithm, between 1e-6 and 3");
      }
      return new LogNormal(shape[0]);
    }
    if (given.length > 0) {
      throw Fields.fault(FIELD, "applies only when `errors` is \"mixture\" or \"lognormal\"");
    }
    return new Normal();
  }

  abstract double draw(UniformRandomProvider uniform, NormalizedGaussianSampler normal);

  abstract double density(double value);

  /** The numbers that tell this shape from every other. */
  abstract double[] parameters();

  private static double normalDensity(double z) {
    return StrictMath.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
  }

  private static final class Normal extends ErrorShape {
    @Override
    double draw(UniformRandomProvider uniform, NormalizedGaussianSampler normal) {
      return normal.sample();
    }

    @Override
    double density(double value) {
      return normalDensity(value);
    }

    @Override
    double[] parameters() {
      return new double[0];
    }
  }

  /** N(shift, spread^2) with probability {@code share}, otherwise N(0, 1). */
  private static final class Mixture extends ErrorShape {
    private final double share;
    private final double shift;
    private final double spread;
    private final double sd;

    Mixture(double share, double shift, double spread) {
      this.share = share;
      this.shift = shift;
      this.spread = spread;
      sd = Math.sqrt(1 - share + share * spread * spread + share * (1 - share) * shift * shift);
    }

    @Override
    double draw(UniformRandomProvider uniform, NormalizedGaussianSampler normal) {
      double z = normal.sample();
      return ((uniform.nextDouble() < share ? shift + spread * z : z) - share * shift) / sd;
    }

    @Override
    double density(double value) {
      double raw = value * sd + share * shift;
      return sd * ((1 - share) * normalDensity(raw) + share * normalDensity((raw - shift) / spread) / spread);
    }

    @Override
    double[] parameters() {
      return new double[] {share, shift, spread};
    }
  }

  private static final class LogNormal extends ErrorShape {
    private final double logSd;
    private final double mean;
    private final double sd;

    LogNormal(double logSd) {
      this.logSd = logSd;
      mean = StrictMath.exp(logSd * logSd / 2);
      sd = mean * Math.sqrt(StrictMath.expm1(logSd * logSd));
    }

    @Override
    double draw(UniformRandomProvider uniform, NormalizedGaussianSampler normal) {
      return (StrictMath.exp(logSd * normal.sample()) - mean) / sd;
    }

    @Override
    double density(double value) {
      double raw = value * sd + mean;
      return raw > 0 ? sd * normalDensity(StrictMath.log(raw) / logSd) / (raw * logSd) : 0;
    }

    @Override
    double[] parameters() {
      return new double[] {logSd};
    }
  }
}

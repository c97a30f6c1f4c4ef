package org.corrcal.inference;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.corrcal.algebra.Dense;
import org.corrcal.core.Distributions;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.corrcal.rows.Blocks;
import org.ejml.data.DMatrixRMaj;

/** The variance and intervals that one estimator's bootstrap replicates give, the failed ones set aside. */
public final class Replicates {
  /** The interquartile range of a standard normal variable. */
  private static final double NORMAL_IQR = 1.349;
  private static final double WILD_FRACTION = 0.01;
  private static final double WILD_SHARE = 0.4;
  private static final double WILD_SPREAD = 1.5;
  /** Among fewer replicates than this, one often rules the variance by chance. */
  private static final int WILD_LEAST = 20;

  private final double[][] columns;
  private final int failed;

  /** An array for each coefficient, with an entry for each replicate. */
  public Replicates(double[][] estimates) {
    int[] kept = IntStream.range(0, estimates[0].length).filter(b -> isFitted(estimates, b)).toArray();
    failed = estimates[0].length - kept.length;
    if (kept.length < 2) {
      throw new Fault("bootstrap", "Fewer than two bootstrap replicates could be fitted.");
    }
    columns = new double[estimates.length][];
    for (int j = 0; j < columns.length; j++) {
      columns[j] = Indices.pick(estimates[j], kept);
    }
  }

  public int failed() {
    return failed;
  }

  public DMatrixRMaj covariance() {
    int count = columns[0].length;
    double[][] deviations = new double[columns.length][];
    for (int j = 0; j < columns.length; j++) {
      deviations[j] = deviations(columns[j]);
    }
    return Blocks.crossProducts(deviations, Dense.filled(count, 1.0 / (count - 1)));
  }

  /** Whether the most extreme 1% hold much of the variance and push the spread far past that of the middle half. */
  public boolean isWild(int coefficient) {
    double[] squares = Arrays.stream(deviations(columns[coefficient])).map(value -> value * value).sorted().toArray();
    int extreme = (int) Math.ceil(WILD_FRACTION * squares.length);
    double total = StatUtils.sum(squares);
    return squares.length >= WILD_LEAST
        && StatUtils.sum(squares, squares.length - extreme, extreme) > WILD_SHARE * total
        && Math.sqrt(total / (squares.length - 1)) > WILD_SPREAD * robustSpread(coefficient);
  }

  public double[] percentile(int coefficient, double level) {
    return new double[] {quantile(coefficient, (1 - level) / 2), quantile(coefficient, (1 + level) / 2)};
  }

  /** Efron's bias-corrected and accelerated interval, with the acceleration from the influence values. */
  public double[] bca(int coefficient, double level, double estimate, double[] influence) {
    double below = 0;
    for (double value : columns[coefficient]) {
      below += value < estimate ? 1 : value == estimate ? 0.5 : 0;
    }
    double bias = Distributions.normalQuantile(below / columns[coefficient].length);
    double squares = Dense.dot(influence, influence);
    double acceleration = Arrays.stream(influence).map(value -> value * value * value).sum()
        / (6 * squares * Math.sqrt(squares));
    double critical = Distributions.normalCritical(level);
    double[] limits = new double[2];
    for (int side = 0; side < 2; side++) {
      double z = bias + (side == 0 ? -critical : critical);
      limits[side] = Double.isFinite(z) && acceleration * z < 1
          ? quantile(coefficient, Distributions.normalProbability(bias + z / (1 - acceleration * z))) : Double.NaN;
    }
    return limits;
  }

  /** A replicate has failed unless every coefficient is finite. */
  public static boolean isFitted(double[][] estimates, int replicate) {
    for (double[] column : estimates) {
      if (!Double.isFinite(column[replicate])) {
        return false;
      }
    }
    return true;
  }

  private double robustSpread(int coefficient) {
    return (quantile(coefficient, 0.75) - quantile(coefficient, 0.25)) / NORMAL_IQR;
  }

  /** R's default rule. */
  private double quantile(int coefficient, double probability) {
    return new Percentile().withEstimationType(Percentile.EstimationType.R_7)
        .evaluate(columns[coefficient], Math.max(Double.MIN_NORMAL, 100 * probability));
  }

  private static double[] deviations(double[] values) {
    double mean = StatUtils.mean(values);
    return Arrays.stream(values).map(value -> value - mean).toArray();
  }
}

package org.corrcal.simulation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.corrcal.core.Flat;
import org.corrcal.core.Indices;

/** How a procedure did on one coefficient over the replicates in which it could be fitted. */
final class Performance {
  private Performance() {}

  /**
   * Bias, empirical SE, mean estimated SE, MSE and coverage, each followed by its Monte Carlo error; then the median
   * bias, the share of unbounded intervals, the number of failed fits, and the failed resamples in the other fits.
   *
   * @param records an array of replicates for each of the things that {@link Procedure} records
   */
  static double[] of(double[][] records, double truth) {
    double[] all = records[Procedure.ESTIMATE];
    int[] fitted = IntStream.range(0, all.length).filter(r -> !Double.isNaN(all[r])).toArray();
    double[] errors = Arrays.stream(fitted).mapToDouble(r -> all[r] - truth).toArray();
    double[] bias = mean(errors);
    double[] variance = mean(Arrays.stream(errors).map(error -> (error - bias[0]) * (error - bias[0])).toArray());
    double spread = Math.sqrt(variance[0] * errors.length / (errors.length - 1));
    // By the delta method. The usual SE / sqrt(2 R) assumes normal estimates, and these have heavy tails.
    double spreadError = variance[1] / (2 * spread);
    return Flat.join(bias, new double[] {spread, spreadError},
        mean(Indices.pick(records[Procedure.STANDARD_ERROR], fitted)),
        mean(Arrays.stream(errors).map(error -> error * error).toArray()),
        mean(Indices.pick(records[Procedure.COVERS], fitted)),
        new double[] {StatUtils.percentile(errors, 50), mean(Indices.pick(records[Procedure.UNBOUNDED], fitted))[0],
          all.length - fitted.length, Arrays.stream(Indices.pick(records[Procedure.FAILED_RESAMPLES], fitted)).sum()});
  }

  /** The mean and its standard error. */
  private static double[] mean(double[] values) {
    return new double[] {Arrays.stream(values).sum() / values.length,
      values.length < 2 ? Double.NaN : Math.sqrt(StatUtils.variance(values) / values.length)};
  }
}

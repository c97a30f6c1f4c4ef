package org.corrcal.tails;

import java.util.Arrays;
import org.corrcal.algebra.Dense;
import org.corrcal.core.Quantiles;

/**
 * What one measure of a variable would read without its gross errors, judged by another measure of the same people.
 * The two need not share their units: a line that most rows follow takes one to the other.
 */
final class WinsorisedReadings {
  /** Median absolute residuals within which an error is ordinary: 3 standard deviations, if errors are normal. */
  private static final double ORDINARY = 4.5;
  /** The median absolute value of a standard normal variable. */
  private static final double NORMAL_MEDIAN = 0.6745;
  private static final int STEPS = 12;

  /** The readings, each moved towards the line until its error is ordinary, and never away from their centre. */
  final double[] values;
  /** The standard deviation of the ordinary errors; zero if most rows have none. */
  final double noise;

  WinsorisedReadings(double[] readings, double[] reference, double[] weights) {
    double[] residuals = residuals(readings, reference, weights);
    double typical = Quantiles.lowMedian(Arrays.stream(residuals).map(Math::abs).toArray(), weights);
    double centre = Quantiles.median(readings, weights);
    noise = typical / NORMAL_MEDIAN;
    values = new double[readings.length];
    for (int i = 0; i < values.length; i++) {
      double gross = Math.copySign(Math.max(0, Math.abs(residuals[i]) - ORDINARY * typical), residuals[i]);
      double reach = Math.abs(readings[i] - centre);
      values[i] = centre + Math.max(-reach, Math.min(reach, readings[i] - gross - centre));
    }
  }

  /** From the line of least absolute deviations, by reweighting. A far-out reference value has limited leverage. */
  private static double[] residuals(double[] y, double[] reference, double[] weights) {
    double total = Arrays.stream(weights).sum();
    double centre = Quantiles.median(reference, weights);
    double[] x = Arrays.stream(reference).map(value -> value - centre).toArray();
    double spread = Dense.dot(Arrays.stream(x).map(Math::abs).toArray(), weights) / total;
    double[] prior = new double[x.length];
    Arrays.setAll(prior, i -> spread > 0 ? weights[i] / (1 + Math.abs(x[i]) / spread) : weights[i]);
    double level = Quantiles.median(y, weights);
    double[] residuals = Arrays.stream(y).map(value -> value - level).toArray();
    double size = Dense.dot(Arrays.stream(residuals).map(Math::abs).toArray(), weights) / total;
    for (int step = 0; step < STEPS && size > 0; step++) {
      step(x, prior, Math.scalb(size, -step), residuals);
    }
    return residuals;
  }

  /** Takes one reweighted least-squares line out of the residuals; {@code least} keeps its weights finite. */
  private static void step(double[] x, double[] prior, double least, double[] residuals) {
    double total = 0;
    double sumX = 0;
    double sumXx = 0;
    double sumY = 0;
    double sumXy = 0;
    for (int i = 0; i < x.length; i++) {
      double weight = prior[i] / (least + Math.abs(residuals[i]));
      total += weight;
      sumX += weight * x[i];
      sumXx += weight * x[i] * x[i];
      sumY += weight * residuals[i];
      sumXy += weight * x[i] * residuals[i];
    }
    double squares = sumXx - sumX * sumX / total;
    double slope = squares > 1e-12 * sumXx ? (sumXy - sumX * sumY / total) / squares : 0;
    double intercept = (sumY - slope * sumX) / total;
    for (int i = 0; i < x.length; i++) {
      residuals[i] -= intercept + slope * x[i];
    }
  }
}

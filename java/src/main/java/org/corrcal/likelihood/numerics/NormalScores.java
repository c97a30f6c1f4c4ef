package org.corrcal.likelihood.numerics;

import java.util.Arrays;
import org.corrcal.core.Distributions;
import org.corrcal.core.Indices;
import org.corrcal.core.Sorting;
import org.corrcal.likelihood.mixture.Column;

/**
 * A smooth rising map from a score s to the exposure, under which a standard normal score has roughly the exposure's
 * distribution: a + b s + c exp(s) - d exp(-s), with no negative coefficient, fitted to quantiles.
 */
public final class NormalScores {
  private static final int QUANTILES = 23;
  private static final double WIDEST_SCORE = 2.75;
  /** In standard deviations. It keeps both tails unbounded. */
  private static final double LEAST_SLOPE = 0.1;
  private static final double WILD = 5;

  /** The standard deviation, or five times what the central quantiles imply if a wild value rules it. */
  public final double bulk;
  private final double[] coefficients;

  public NormalScores(double[] values, double[] weights, double deviation) {
    double widest = Math.min(WIDEST_SCORE, -Distributions.normalQuantile(Math.min(0.1, 5.0 / values.length)));
    double[] scores = new double[QUANTILES];
    Arrays.setAll(scores, q -> widest * (2.0 * q / (QUANTILES - 1) - 1));
    double[] quantiles = quantiles(values, weights, scores);
    int upper = 3 * QUANTILES / 4;
    double central = (quantiles[upper] - quantiles[QUANTILES - 1 - upper]) / (2 * scores[upper]);
    bulk = central > 0 ? Math.min(deviation, WILD * central) : deviation;
    double least = LEAST_SLOPE * bulk;
    Column target = q -> quantiles[q] - least * scores[q];
    double[][] shapes = {scores, Arrays.stream(scores).map(Math::exp).toArray(),
      Arrays.stream(scores).map(s -> -Math.exp(-s)).toArray()};
    double[] precisions = Arrays.stream(scores).map(s -> Math.exp(-s * s / 2)).toArray();
    double[] best = null;
    double lowest = Double.POSITIVE_INFINITY;
    for (int chosen = 0; chosen < 1 << shapes.length; chosen++) {
      double[][] columns = new double[shapes.length][];
      for (int j = 0; j < columns.length; j++) {
        columns[j] = (chosen >> j & 1) == 1 ? shapes[j] : new double[QUANTILES];
      }
      LeastSquares fit = new LeastSquares(columns, Indices.range(0, QUANTILES), precisions);
      double[] line = fit.fit(target);
      Column residual = fit.residuals(target, QUANTILES);
      double loss = fit.mean(q -> residual.at(q) * residual.at(q));
      if (loss < lowest && Arrays.stream(line, 0, shapes.length).allMatch(slope -> slope >= 0)) {
        best = line;
        lowest = loss;
      }
    }
    coefficients = best;
    coefficients[0] += least;
  }

  private static double[] quantiles(double[] values, double[] weights, double[] scores) {
    double[] falling = values.clone();
    int[] order = Sorting.sortDescending(falling, new double[falling.length]);
    double total = Arrays.stream(weights).sum();
    double[] quantiles = new double[scores.length];
    double below = 0;
    int at = falling.length;
    for (int q = 0; q < scores.length; q++) {
      double wanted = total * Distributions.normalProbability(scores[q]) * (1 - 1e-10);
      while (below < wanted && at > 0) {
        below += weights[order[--at]];
      }
      quantiles[q] = falling[at];
    }
    return quantiles;
  }

  public double value(double score) {
    double rise = Math.exp(score);
    return coefficients[3] + coefficients[0] * score + coefficients[1] * rise - coefficients[2] / rise;
  }

  public double slope(double score) {
    double rise = Math.exp(score);
    return coefficients[0] + coefficients[1] * rise + coefficients[2] / rise;
  }

  public double score(double value) {
    return solve(0, 1, value);
  }

  /** The score s at which {@code a * s + b * value(s)} is the target. Newton's steps are limited where it bends. */
  double solve(double a, double b, double target) {
    double score = 0;
    for (int iteration = 0; iteration < 200; iteration++) {
      double step = (target - a * score - b * value(score)) / (a + b * slope(score));
      boolean steepens = coefficients[step > 0 ? 1 : 2] > 0;
      score += steepens ? Math.copySign(Math.log1p(Math.abs(step)), step) : step;
      if (Math.abs(step) < 1e-9) {
        break;
      }
    }
    return Math.max(-500, Math.min(500, score));
  }
}

package org.corrcal.prediction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.corrcal.core.Distributions;
import org.corrcal.core.Indices;

/** One transformation of a column, with mean 0 and variance 1 in the subset. A missing value is at that mean. */
final class Feature {
  private static final int KNOTS = 15;
  /** The normal scores at which a curve may bend. */
  private static final double[] BENDS = {-0.8, 0, 0.8};
  /** A score of exactly 0 or 1 is taken to be this far from it. */
  private static final double LEAST_SCORE = 1e-6;

  private final double[] column;
  private final DoubleUnaryOperator transform;
  private final double mean;
  private final double inverseSpread;

  private Feature(double[] column, int[] subset, DoubleUnaryOperator transform) {
    this.column = column;
    this.transform = transform;
    double[] seen = Arrays.stream(Indices.pick(column, subset)).map(transform).filter(Double::isFinite).toArray();
    mean = seen.length == 0 ? 0 : StatUtils.mean(seen);
    boolean varies = seen.length > 0 && StatUtils.max(seen) > StatUtils.min(seen);
    inverseSpread = varies ? 1 / Math.sqrt(StatUtils.populationVariance(seen, mean)) : 0;
  }

  static Feature linear(double[] column, int[] subset) {
    return new Feature(column, subset, value -> value);
  }

  /**
   * The other ways in which a column may predict, each a group of features that share a prior: whether it is missing,
   * its normal scores, bends in them, and for a score from 0 to 1 its logit.
   */
  static List<List<Feature>> shapes(double[] column, int[] subset) {
    List<List<Feature>> groups = new ArrayList<>();
    groups.add(List.of(new Feature(column, subset, value -> Double.isNaN(value) ? 1 : 0)));
    double[] sorted = Arrays.stream(Indices.pick(column, subset)).filter(Double::isFinite).sorted().toArray();
    if (Arrays.stream(sorted).distinct().limit(3).count() > 2) {
      DoubleUnaryOperator scores = normalScores(sorted);
      groups.add(List.of(new Feature(column, subset, scores)));
      groups.add(Arrays.stream(BENDS).mapToObj(bend -> new Feature(column, subset,
          scores.andThen(score -> Math.abs(score - bend)))).collect(Collectors.toList()));
      if (Arrays.stream(column).noneMatch(value -> value < 0 || value > 1)) {
        groups.add(List.of(new Feature(column, subset,
            value -> Math.log(Math.max(LEAST_SCORE, value) / Math.max(LEAST_SCORE, 1 - value)))));
      }
    }
    groups.removeIf(group -> group.stream().noneMatch(Feature::varies));
    return groups;
  }

  boolean varies() {
    return inverseSpread > 0;
  }

  double at(int row) {
    double value = transform.applyAsDouble(column[row]);
    return Double.isNaN(value) ? 0 : (value - mean) * inverseSpread;
  }

  /** Straight lines between the subset's quantiles, and level beyond its extremes. Tied values share their mid-rank. */
  private static DoubleUnaryOperator normalScores(double[] sorted) {
    int last = sorted.length - 1;
    double reach = Distributions.normalQuantile((last + 0.5) / sorted.length);
    double[] knots = IntStream.range(0, KNOTS).mapToDouble(k -> reach * (2.0 * k / (KNOTS - 1) - 1))
        .mapToLong(score -> Math.round(Distributions.normalProbability(score) * sorted.length - 0.5))
        .mapToDouble(rank -> sorted[(int) Math.max(0, Math.min(last, rank))]).distinct().toArray();
    double[] scores = Arrays.stream(knots).map(knot -> Distributions.normalQuantile(
        Arrays.stream(sorted).map(value -> value < knot ? 1 : value == knot ? 0.5
        : 0).sum() / sorted.length)).toArray();
    return value -> {
      int found = Arrays.binarySearch(knots, value);
      int above = -found - 1;
      if (found >= 0 || above == 0 || above == knots.length) {
        return Double.isNaN(value) ? value : scores[found >= 0 ? found : Math.min(above, knots.length - 1)];
      }
      double share = (value - knots[above - 1]) / (knots[above] - knots[above - 1]);
      return scores[above - 1] + share * (scores[above] - scores[above - 1]);
    };
  }
}

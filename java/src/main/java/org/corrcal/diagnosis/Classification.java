package org.corrcal.diagnosis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Distributions;
import org.corrcal.core.Fault;
import org.corrcal.core.Flat;
import org.corrcal.inference.Influence;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;

/** How a categorical variable's recorded levels stand to its true ones, weighted for the subset's sampling. */
public final class Classification {
  private Classification() {}

  /**
   * For each level: its sensitivity, specificity, and positive and negative predictive value, each with its limits.
   * Then follow the shares of the cohort by recorded level and, more slowly, true level.
   *
   * @param recorded each subset row's level, from 0
   * @param truth the same, or -1 where it is not known
   */
  public static double[] of(Cohort cohort, Moments moments, int[] recorded, int[] truth, int levels, double level) {
    Layer subset = cohort.subsetFirst();
    Fault.require(recorded.length == subset.size()
        && truth.length == subset.size(), "Give levels for each subset row.");
    List<double[]> parts = new ArrayList<>();
    for (int own = 0; own < levels; own++) {
      int value = own;
      IntPredicate is = row -> truth[row] == value;
      IntPredicate said = row -> recorded[row] == value;
      IntPredicate known = row -> truth[row] >= 0;
      parts.add(rate(subset, moments, is, said, level));
      parts.add(rate(subset, moments, known.and(is.negate()), said.negate(), level));
      parts.add(rate(subset, moments, known.and(said), is, level));
      parts.add(rate(subset, moments, known.and(said.negate()), is.negate(), level));
    }
    double[] weights = moments.weights(subset);
    double[] shares = new double[levels * levels];
    IntStream.range(0, truth.length).filter(row -> truth[row] >= 0)
        .forEach(row -> shares[truth[row] * levels + recorded[row]] += weights[row]);
    parts.add(Dense.scale(1 / StatUtils.sum(shares), Dense.column(shares)).data);
    return Flat.join(parts.toArray(new double[0][]));
  }

  /**
   * Wilson's interval, at the number of independent rows that would give the sandwich's variance. That is never taken
   * to be more than the design's weights allow, since rows that hold no error show no variance.
   */
  private static double[] rate(Layer subset, Moments moments, IntPredicate among, IntPredicate counted, double level) {
    int[] rows = IntStream.range(0, subset.size()).filter(among).toArray();
    if (rows.length == 0) {
      return Dense.filled(3, Double.NaN);
    }
    double[] hits = Arrays.stream(rows).mapToDouble(row -> counted.test(row) ? 1 : 0).toArray();
    Layer layer = subset.at(rows).with(new double[][] {hits});
    Matrix share = moments.of(layer).entry(0, 1).over(moments.of(layer).total());
    double rate = share.get(0, 0);
    double variance = new Influence(moments).add(share).covariance().get(0, 0);
    double size = Support.effectiveCount(moments.weights(layer));
    size = rate > 0 && rate < 1 && variance > 0 ? Math.min(size, rate * (1 - rate) / variance) : size;
    double pull = Math.pow(Distributions.normalCritical(level), 2) / size;
    double margin = Math.sqrt(pull * Math.max(0, rate * (1 - rate)) + pull * pull / 4);
    return new double[] {rate, (rate + pull / 2 - margin) / (1 + pull), (rate + pull / 2 + margin) / (1 + pull)};
  }
}

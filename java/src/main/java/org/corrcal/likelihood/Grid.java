package org.corrcal.likelihood;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.corrcal.core.Sorting;
import org.corrcal.likelihood.mixture.Column;
import org.corrcal.likelihood.mixture.Nodes;
import org.corrcal.likelihood.numerics.Axis;
import org.corrcal.likelihood.numerics.NormalScores;

/** Chooses the nodes, from where the readings put each person's true exposure and how sharply. */
final class Grid {
  /** A normal likelihood is negligible this many standard errors away. */
  private static final double REACH = 8;
  private static final double SCORE_RANGE = 4.5;
  /** For one exposure and for two: steps in standard deviations of the score, and of the error. */
  private static final double[] SCORE_STEPS = {0.6, 1.1};
  private static final double[] ERROR_STEPS = {1.4, 1.8};
  private static final double STUDENT_STEP = 1;
  /** Past so many nodes, the exposure's distribution is normalised on fewer of its own. */
  private static final int[] MOST_SHARED = {72, 1600};
  private static final int BLOCK = 64;

  final ErrorModel.Location[] locations;
  /** For each exposure, the lowest and highest score. */
  final double[][] ranges;
  /** For each exposure, the narrowest likelihood that the nodes resolve. */
  final double[] sharpest;
  private final JointModel model;
  private final int dimensions;

  /** Over the range of the {@code people}, and fine enough for those of them who are not exact. */
  Grid(JointModel model, ErrorModel.Location[] locations, int[] people) {
    this.model = model;
    this.locations = locations;
    dimensions = locations.length;
    ranges = new double[dimensions][];
    sharpest = new double[dimensions];
    for (int a = 0; a < dimensions; a++) {
      ranges[a] = range(a, people);
      double[] sharpness = locations[a].sharpness;
      sharpest[a] = Arrays.stream(people).filter(i -> !model.isExact(i, locations)).mapToDouble(i -> sharpness[i])
          .min().orElse(Double.POSITIVE_INFINITY);
    }
  }

  private double[] range(int exposure, int[] people) {
    NormalScores map = model.exposures[exposure].map;
    double variance = model.errors[exposure].moments.trueVariance;
    double median = map.value(0);
    double low = map.value(-SCORE_RANGE);
    double high = map.value(SCORE_RANGE);
    for (int i : people) {
      double spread = locations[exposure].spreads[i];
      double reliability = variance / (variance + spread * spread);
      // An extreme reading may be nearly true if the tail is long, so only a very noisy one is drawn in.
      double centre = median + (locations[exposure].centres[i] - median) * Math.min(1, Math.sqrt(2 * reliability));
      double margin = 5 * spread * reliability * reliability * reliability;
      low = Math.min(low, centre - margin);
      high = Math.max(high, centre + margin);
    }
    return new double[] {map.score(low), map.score(high)};
  }

  /** Whether these nodes and windows still serve, now that the error's size is as in a {@code later} grid. */
  boolean suits(Grid later) {
    for (int a = 0; a < dimensions; a++) {
      if (later.sharpest[a] < 0.75 * sharpest[a] || later.sharpest[a] > 1.5 * sharpest[a]) {
        return false;
      }
    }
    return true;
  }

  /**
   * {@code fineness} multiplies the number of nodes on each axis.
   *
   * @param edges for each exposure, on its recorded scale and rising: a lower limit, any breaks, and an upper limit
   */
  Points points(double[][] edges, double fineness) {
    return points(edges, SCORE_STEPS[dimensions - 1] / fineness,
        (model.law == ErrorLaw.STUDENT ? STUDENT_STEP : ERROR_STEPS[dimensions - 1]) / fineness);
  }

  /** The same nodes, or fewer that need not resolve the error. */
  Points normaliser(Points points, double[][] edges, double fineness) {
    boolean resolving = Arrays.stream(sharpest).allMatch(Double::isFinite);
    return resolving && points.count <= MOST_SHARED[dimensions - 1] * Math.pow(fineness, dimensions) ? points
        : points(edges, SCORE_STEPS[dimensions - 1] / 2 / fineness, Double.POSITIVE_INFINITY);
  }

  /** Close enough together to interpolate quantiles. */
  Points fine(double[][] edges) {
    return points(edges, dimensions == 1 ? 0.12 : 0.3, STUDENT_STEP);
  }

  private Points points(double[][] edges, double scoreStep, double errorStep) {
    Axis[] axes = new Axis[dimensions];
    Arrays.setAll(axes, a -> new Axis(model.exposures[a].map, scores(a, edges[a]),
        scoreStep * model.exposures[a].scoreDeviation * model.unshared, errorStep * sharpest[a]));
    return new Points(axes, model.law);
  }

  private double[] scores(int exposure, double[] edges) {
    NormalScores map = model.exposures[exposure].map;
    double low = map.value(ranges[exposure][0]);
    double high = map.value(ranges[exposure][1]);
    return DoubleStream.of(edges).map(edge -> Math.max(low, Math.min(high, model.law.toWorking(edge)))).distinct()
        .map(map::score).toArray();
  }

  /** The nodes that matter to each block of people. Heavy tails, or two systematic measures, rule out none. */
  Nodes nodes(Points points) {
    return model.law == ErrorLaw.STUDENT || model.sample.systematic && dimensions > 1 ? points.everywhere()
        : points.near(locations, REACH);
  }

  /** In an order in which neighbours have nearly the same window. */
  int[] arrange(int[] people) {
    int[] arranged = sorted(people, Column.of(locations[0].centres));
    int slab = (int) Math.ceil(Math.sqrt((double) people.length / BLOCK)) * BLOCK;
    for (int from = 0; dimensions > 1 && from < people.length; from += slab) {
      int[] own = sorted(Arrays.copyOfRange(arranged, from, Math.min(people.length, from + slab)),
          Column.of(locations[1].centres));
      System.arraycopy(own, 0, arranged, from, own.length);
    }
    return arranged;
  }

  /** From the largest key down. */
  static int[] sorted(int[] people, Column key) {
    double[] keys = Arrays.stream(people).mapToDouble(key::at).toArray();
    return Arrays.stream(Sorting.sortDescending(keys, new double[people.length])).map(i -> people[i]).toArray();
  }
}

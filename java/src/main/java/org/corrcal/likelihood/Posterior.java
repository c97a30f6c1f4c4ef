package org.corrcal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.corrcal.core.Indices;
import org.corrcal.core.Progress;
import org.corrcal.likelihood.mixture.Column;
import org.corrcal.likelihood.mixture.Expectation;
import org.corrcal.likelihood.mixture.Mixture;
import org.corrcal.likelihood.mixture.Nodes;
import org.corrcal.likelihood.mixture.Part;
import org.corrcal.likelihood.numerics.LeastSquares;
import org.corrcal.likelihood.numerics.NormalScores;

/**
 * The true exposures given only a first measure and the covariates, which everyone has. So it holds however the second
 * measures were chosen.
 */
final class Posterior {
  private static final int BANDS = 5;
  private static final int FEWEST_IN_BAND = 20;
  /** In standard errors. */
  private static final double BEYOND_CHANCE = 3.5;
  /** As a share of the standard deviation. */
  private static final double SLIGHT = 0.2;

  private final JointModel model;
  private final Sample sample;
  private final Grid grid;
  private final int threads;
  private final Progress progress;

  Posterior(JointModel model, int threads, Progress progress) {
    this.model = model;
    this.threads = threads;
    this.progress = progress;
    sample = model.sample;
    grid = new Grid(model, model.locate(true), model.modelled);
  }

  private boolean isExact(int person) {
    return model.isExact(person, grid.locations);
  }

  private Mixture mixture(int[] people, double[] weights, Points points) {
    int[] uncertain = Arrays.stream(people).filter(i -> !isExact(i)).toArray();
    return new Mixture(List.of(model.givenFirst(uncertain, weights, grid, points, List.of())), model.parameters,
        null, weights, threads, progress);
  }

  /** For each exposure, the weighted mean of these people's posteriors. */
  Marginal[] marginals(int[] people, double[] weights, double[][] limits) {
    Points points = grid.fine(limits);
    double[] joint = mixture(people, weights, points).posteriorMasses(points.count);
    Marginal[] marginals = new Marginal[sample.dimensions()];
    for (int a = 0; a < marginals.length; a++) {
      double[] values = points.axes[a].values;
      double[] masses = new double[values.length];
      for (int k = 0; k < joint.length; k++) {
        masses[points.place(a, k)] += joint[k];
      }
      double zeros = 0;
      for (int i : people) {
        if (model.isZero(i)) {
          zeros += weights[i];
        } else if (isExact(i)) {
          double value = model.own.working[a].at(i);
          int above = Math.max(1, points.axes[a].above(value));
          masses[values[above] - value < value - values[above - 1] ? above : above - 1] += weights[i];
        }
      }
      marginals[a] = new Marginal(values, masses, zeros, model.law);
    }
    return marginals;
  }

  /** Everyone's mean of a function of their linear predictor and of a column. NaN for a reading beyond the nodes. */
  double[] expect(OutcomeModel regression, Points points, Column column, DoubleBinaryOperator function) {
    List<Part> parts = new ArrayList<>();
    int[] everyone = Indices.range(0, sample.people);
    parts.add(new Part(Nodes.OWN, Arrays.stream(everyone).filter(this::isExact).toArray(), Column.ONE,
        List.of(new Expectation(regression.predictor(model.own), column, function))));
    parts.add(model.givenFirst(Arrays.stream(everyone).filter(i -> !isExact(i)).toArray(), sample.weights, grid, points,
        List.of(new Expectation(regression.predictor(points), column, function))));
    double[] means = new Mixture(parts, model.parameters, null, sample.weights, threads, progress).expectations();
    Arrays.setAll(means, i -> isExact(i) || sample.weights[i] > 0 || isCovered(i) ? means[i] : Double.NaN);
    return means;
  }

  private boolean isCovered(int person) {
    for (int a = 0; a < sample.dimensions(); a++) {
      NormalScores map = model.exposures[a].map;
      double centre = grid.locations[a].centres[person];
      double slack = 2 * grid.locations[a].spreads[person];
      if (centre + slack < map.value(grid.ranges[a][0]) || centre - slack > map.value(grid.ranges[a][1])
          || model.law == ErrorLaw.LOGNORMAL && sample.exposures.get(a).occasions[0][person] <= 0) {
        return false;
      }
    }
    return true;
  }

  /**
   * The second measures beside their predictions, in up to five bands of the prediction. Each row has the count, the
   * mean first measure, the second's observed and predicted mean and the z of their difference, and likewise the
   * standard deviation about the prediction. Last come two flags, 1 if the mean or the deviation is off by too much.
   */
  double[][] compareSeconds(int exposure, Points points) {
    int[] members = Arrays.stream(model.modelled).filter(i -> sample.hasSecond(i) && !isExact(i)).toArray();
    Column node = points.values[exposure];
    double[][] moments = mixture(members, sample.weights, points)
        .posteriorMeans(new double[][] {points.tabulate(node), points.tabulate(k -> node.at(k) * node.at(k))});
    double[] mean = moments[0];
    Column noise = model.errors[exposure].unbiasedVariance();
    Column variance = i -> Math.max(0, moments[1][i] - mean[i] * mean[i])
        + (model.law == ErrorLaw.LOGNORMAL ? moments[1][i] * Math.expm1(noise.at(i)) : noise.at(i));
    double[][] recorded = sample.exposures.get(exposure).occasions;
    Column miss = i -> recorded[1][i] - mean[i];
    int[] order = Grid.sorted(members, i -> -mean[i]);
    double[][] rows = new double[Math.min(BANDS, members.length / FEWEST_IN_BAND)][];
    for (int b = 0; b < rows.length; b++) {
      int[] people = Arrays.copyOfRange(order, b * order.length / rows.length, (b + 1) * order.length / rows.length);
      LeastSquares band = new LeastSquares(new double[0][], people, sample.weights);
      double inflation = band.mean(Column.of(sample.weights)) / Arrays.stream(people)
          .mapToDouble(i -> sample.weights[i]).sum();
      double shift = band.mean(miss);
      double observed = band.mean(i -> miss.at(i) * miss.at(i));
      double predicted = band.mean(variance);
      double meanScore = shift / Math.sqrt(inflation * observed);
      // A band that happens to lack large misses must not seem the more certain for it.
      double spreadScore = (observed - predicted) / Math.sqrt(inflation * Math.max(2 * predicted * predicted,
          band.mean(i -> Math.pow(miss.at(i) * miss.at(i) - variance.at(i), 2))));
      rows[b] = new double[] {people.length, band.mean(Column.of(recorded[0])), band.mean(Column.of(recorded[1])),
        band.mean(Column.of(mean)), meanScore, Math.sqrt(observed), Math.sqrt(predicted), spreadScore,
        flag(meanScore, shift / Math.sqrt(predicted)), flag(spreadScore, Math.log(observed / predicted) / 2)};
    }
    return rows;
  }

  private static double flag(double score, double size) {
    return Math.abs(score) > BEYOND_CHANCE && Math.abs(size) > SLIGHT ? 1 : 0;
  }
}

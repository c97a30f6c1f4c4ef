package org.corrcal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.corrcal.likelihood.mixture.Column;
import org.corrcal.likelihood.mixture.Factor;
import org.corrcal.likelihood.mixture.Nodes;
import org.corrcal.likelihood.mixture.NormalFactor;
import org.corrcal.likelihood.mixture.Parameters;
import org.corrcal.likelihood.mixture.Part;
import org.corrcal.likelihood.mixture.Predictor;
import org.corrcal.likelihood.numerics.LeastSquares;

/**
 * A normal outcome about the regression m. Its own error, if it has one, is linear in the exposures' errors.
 *
 * <p>With repeats, the mean of a person's outcomes has mean m + rho (mean reading - x), and their contrasts give rho.
 * With a systematic first measure, the recorded outcome has mean m + d, where d is linear in the truth, the readings
 * and the covariates. The second measure M has mean m, and given M the recorded outcome's mean gains kappa (M - m).
 */
final class LinearOutcome {
  /** A share of the outcome's variance below which an error is none. */
  private static final double NEGLIGIBLE = 1e-10;

  private final JointModel model;
  private final Sample sample;
  private final Parameters parameters;
  private final OutcomeModel regression;
  private final Readings readings;
  private final int logScale;
  /** Each exposure's rho: a parameter, or fixed at the value in {@code carriedScales}. */
  private final int[] carried;
  private final double[] carriedScales;
  /** The variance of the outcome's error given the exposures' errors, where it is known. */
  private double knownNoise;
  private int logNoise = -1;
  /** By the number of a person's readings. */
  private final Map<Integer, Integer> logScalesOfMeans = new HashMap<>();
  /** The coefficients of d on the covariates, the truth and 1. Null unless the outcome's error is systematic. */
  private int[] bias;
  private int kappa;
  private int logScaleOfSecond;
  private int logScaleGivenSecond;
  private final Map<Integer, Integer> discounted = new HashMap<>();

  LinearOutcome(JointModel model, Outcome outcome, OutcomeModel regression) {
    this.model = model;
    this.regression = regression;
    sample = model.sample;
    parameters = model.parameters;
    readings = outcome.readings;
    double variance = regression.variance;
    logScale = parameters.add(Math.log(variance) / 2);
    carried = new int[sample.dimensions()];
    Arrays.fill(carried, Predictor.FIXED);
    carriedScales = new double[carried.length];
    int[] members = sample.where(i -> readings.counts[i] > 1);
    if (outcome.knownError != null) {
      useKnown(outcome.knownError, members.length == 0 ? sample.where(i -> true)[0] : members[0]);
    } else if (members.length > 0 && sample.systematic) {
      useSystematic(members, variance);
    } else if (members.length > 0) {
      useRepeats(members, variance);
    }
  }

  private void useKnown(double[] covariances, int anyone) {
    int last = carried.length - 1;
    double[] variances = sample.exposures.stream().mapToDouble(own -> own.knownVariances[anyone]).toArray();
    double between = last == 0 ? 0 : sample.knownCorrelation * Math.sqrt(variances[0] * variances[last]);
    knownNoise = covariances[carried.length];
    for (int a = 0; a <= last && covariances[0] * covariances[0] + covariances[last] * covariances[last] > 0; a++) {
      carriedScales[a] = (covariances[a] * variances[last - a] - covariances[last - a] * between)
          / (variances[0] * variances[last] - between * between);
      knownNoise -= carriedScales[a] * covariances[a];
    }
  }

  private void useRepeats(int[] members, double variance) {
    double[][] errors = new double[carried.length][sample.people];
    for (int a = 0; a < errors.length && !model.errorless; a++) {
      for (int i : members) {
        errors[a][i] = sample.exposures.get(a).contrast(i, 0, 1);
      }
    }
    LeastSquares pairs = new LeastSquares(errors, members, sample.weights);
    double[] slopes = pairs.fit(i -> readings.contrast(i, 0, 1));
    slopes[carried.length] = 0;
    double[] explained = pairs.predict(slopes, sample.people);
    double noise = pairs.mean(i -> Math.pow(readings.contrast(i, 0, 1) - explained[i], 2));
    if (noise < NEGLIGIBLE * variance) {
      System.arraycopy(slopes, 0, carriedScales, 0, carried.length);
      return;
    }
    for (int a = 0; a < carried.length && !model.errorless; a++) {
      carried[a] = parameters.add(slopes[a]);
      carriedScales[a] = 1;
    }
    logNoise = parameters.add(Math.log(Math.min(noise, variance)) / 2);
    for (int count : Arrays.stream(members).map(i -> readings.counts[i]).distinct().sorted().toArray()) {
      logScalesOfMeans.put(count, parameters.derive(values -> Math.log(Math.exp(2 * values[logScale])
          - (1 - 1.0 / count) * Math.exp(2 * values[logNoise])) / 2, logScale, logNoise));
    }
  }

  private void useSystematic(int[] members, double variance) {
    Column recorded = Column.of(readings.occasions[0]);
    Column second = Column.of(readings.occasions[1]);
    LeastSquares subset = new LeastSquares(new double[][] {readings.occasions[1]}, members, sample.weights);
    if (subset.mean(i -> Math.pow(recorded.at(i) - second.at(i), 2)) < NEGLIGIBLE * variance) {
      return;
    }
    double mean = subset.mean(second);
    double[] line = subset.fit(recorded);
    Column residual = subset.residuals(recorded, sample.people);
    double[] start = parameters.values();
    start[regression.intercept] = mean;
    parameters.set(start);
    bias = IntStream.range(0, model.covariates.length + carried.length + 1).map(j -> parameters.add(
        j < model.covariates.length + carried.length ? 0 : subset.mean(recorded) - mean)).toArray();
    for (int a = 0; a < carried.length && !model.errorless; a++) {
      carried[a] = parameters.add(0);
      carriedScales[a] = 1;
    }
    kappa = parameters.add(line[0]);
    logScaleOfSecond = parameters.add(Math.log(subset.mean(i -> Math.pow(second.at(i) - mean, 2))) / 2);
    logScaleGivenSecond = parameters.add(Math.log(subset.mean(i -> residual.at(i) * residual.at(i))) / 2);
    IntStream.concat(IntStream.of(regression.intercept), Arrays.stream(regression.slopes)).forEach(own ->
        discounted.put(own, parameters.derive(values -> (1 - values[kappa]) * values[own], kappa, own)));
  }

  List<Factor> factors(Points points, boolean second, boolean external) {
    Predictor mean = regression.predictor(points, IntUnaryOperator.identity());
    Column recorded = Column.of(readings.occasions[0]);
    if (bias != null && second) {
      Column reference = Column.of(readings.occasions[1]);
      Predictor given = regression.predictor(points, discounted::get).add(kappa, Column.ONE, reference);
      Factor error = new NormalFactor(recorded, withError(given, points), constant(logScaleGivenSecond));
      return external && sample.trueValues ? List.of(error)
          : List.of(error, new NormalFactor(reference, mean, constant(logScaleOfSecond)));
    } else if (external) {
      return List.of();
    } else if (logNoise < 0 || !second) {
      return List.of(recordedFactor(mean, points, constant(logScale)));
    }
    Predictor byCount = new Predictor();
    logScalesOfMeans.forEach((count, own) -> byCount.add(own, Column.ONE, i -> readings.counts[i] == count ? 1 : 0));
    return List.of(recordedFactor(mean, points, byCount));
  }

  /** The recorded outcome, or the mean of its repeats, about a regression plus its error. */
  Factor recordedFactor(Predictor mean, Points points, Predictor logDeviation) {
    return new NormalFactor(sample.systematic ? Column.of(readings.occasions[0]) : i -> readings.mean(i, 0),
        withError(mean, points), logDeviation);
  }

  private static Predictor constant(int parameter) {
    return new Predictor().add(parameter, Column.ONE, Column.ONE);
  }

  private Predictor withError(Predictor mean, Points points) {
    for (int a = 0; a < carried.length; a++) {
      Readings exposure = sample.exposures.get(a);
      if (carriedScales[a] != 0) {
        Column reading = sample.systematic ? Column.of(exposure.occasions[0]) : i -> exposure.mean(i, 0);
        mean.add(carried[a], Column.ONE, reading, carriedScales[a])
            .add(carried[a], points.values[a], Column.ONE, -carriedScales[a]);
      }
    }
    for (int j = 0; bias != null && j < bias.length; j++) {
      int a = j - model.covariates.length;
      mean.add(bias[j], a >= 0 && a < carried.length ? points.values[a] : Column.ONE,
          a < 0 ? model.covariates[j] : Column.ONE);
    }
    return mean;
  }

  List<Part> contrasts(int[] people, Column weight) {
    List<Part> parts = new ArrayList<>();
    for (int j = 1; logNoise >= 0 && j < readings.occasions.length; j++) {
      int occasion = j;
      Predictor mean = new Predictor();
      for (int a = 0; a < carried.length; a++) {
        Readings exposure = sample.exposures.get(a);
        mean.add(carried[a], Column.ONE, i -> exposure.contrast(i, 0, occasion), carriedScales[a]);
      }
      parts.add(new Part(Nodes.OWN, Arrays.stream(people).filter(i -> readings.counts[i] > occasion).toArray(), weight,
          List.of(new NormalFactor(i -> readings.contrast(i, 0, occasion), mean, constant(logNoise)))));
    }
    return parts;
  }

  /** The variance of the true outcome about the regression, or NaN where a biomarker's error hides it. */
  double residualVariance() {
    if (bias != null) {
      return sample.trueValues ? Math.exp(2 * parameters.get(logScaleOfSecond)) : Double.NaN;
    }
    return Math.exp(2 * parameters.get(logScale)) - (logNoise < 0 ? knownNoise : Math.exp(2 * parameters.get(logNoise)));
  }
}

package org.corrcal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.corrcal.likelihood.mixture.Column;
import org.corrcal.likelihood.mixture.Nodes;
import org.corrcal.likelihood.mixture.NormalFactor;
import org.corrcal.likelihood.mixture.Parameters;
import org.corrcal.likelihood.mixture.Part;
import org.corrcal.likelihood.mixture.Predictor;
import org.corrcal.likelihood.numerics.LeastSquares;

/**
 * The mean error of a recorded outcome, given the exposures and their readings. It is zero unless the model is linear.
 *
 * <p>It has a slope rho on each exposure's error, which repeats give by their contrasts. If the first measures are
 * systematic it is also linear in the truth and the covariates, and is the mean of the first less the second measure.
 */
final class OutcomeError {
  /** A share of the outcome's variance below which an error is none. */
  private static final double NEGLIGIBLE = 1e-10;

  /** The coefficients of a systematic error: on the covariates, the truth, 1, and any rho. Empty for any other. */
  int[] systematic = new int[0];
  private final JointModel model;
  private final Sample sample;
  private final Parameters parameters;
  private final Readings readings;
  /** Each exposure's rho: a parameter, or fixed at the value in {@code carriedScales}. */
  private final int[] carried;
  private final double[] carriedScales;
  /** The variance of the outcome's error given the exposures' errors, where it is known. */
  private double knownNoise;
  private int logNoise = -1;

  OutcomeError(JointModel model, Outcome outcome, double variance) {
    this.model = model;
    sample = model.sample;
    parameters = model.parameters;
    readings = outcome.readings;
    carried = new int[sample.dimensions()];
    Arrays.fill(carried, Predictor.FIXED);
    carriedScales = new double[carried.length];
    int[] members = sample.where(i -> readings.counts[i] > 1);
    if (outcome.knownError != null) {
      useKnown(outcome.knownError);
    } else if (members.length > 0 && sample.systematic) {
      int[] line = IntStream.rangeClosed(0, model.covariates.length + carried.length).map(j -> parameters.add(0))
          .toArray();
      systematic = IntStream.concat(Arrays.stream(line), Arrays.stream(freeSlopes(carriedScales))).toArray();
    } else if (members.length > 0) {
      useRepeats(members, variance);
    }
  }

  private int[] freeSlopes(double[] starts) {
    for (int a = 0; a < carried.length && !model.errorless; a++) {
      carried[a] = parameters.add(starts[a]);
      carriedScales[a] = 1;
    }
    return model.errorless ? new int[0] : carried;
  }

  private void useKnown(double[] covariances) {
    int last = carried.length - 1;
    double[] variances = sample.exposures.stream().mapToDouble(own -> own.knownVariances[0]).toArray();
    double between = last == 0 ? 0 : sample.knownCorrelation * Math.sqrt(variances[0] * variances[last]);
    knownNoise = covariances[carried.length];
    for (int a = 0; a <= last && (covariances[0] != 0 || covariances[last] != 0); a++) {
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
    } else {
      freeSlopes(slopes);
      logNoise = parameters.add(Math.log(noise) / 2);
    }
  }

  private Column recorded(Readings of) {
    return sample.systematic ? Column.of(of.occasions[0]) : i -> of.mean(i, 0);
  }

  /** The first measure, or the mean of the repeats. */
  Column recorded() {
    return recorded(readings);
  }

  Column second() {
    return i -> readings.mean(i, 1);
  }

  /** The first less the second measure. */
  Column difference() {
    return i -> readings.occasions[0][i] - readings.mean(i, 1);
  }

  /** The variance that the error still adds to {@link #recorded} once its mean is allowed for, if not systematic. */
  double noise(int person) {
    return logNoise < 0 ? knownNoise : Math.exp(2 * parameters.get(logNoise)) / readings.counts[person];
  }

  /** Adds the mean error to a predictor. */
  Predictor addTo(Predictor mean, Points points) {
    for (int a = 0; a < carried.length; a++) {
      if (carriedScales[a] != 0) {
        mean.add(carried[a], Column.ONE, recorded(sample.exposures.get(a)), carriedScales[a])
            .add(carried[a], points.values[a], Column.ONE, -carriedScales[a]);
      }
    }
    for (int j = 0; systematic.length > 0 && j <= model.covariates.length + carried.length; j++) {
      int a = j - model.covariates.length;
      mean.add(systematic[j], a >= 0 && a < carried.length ? points.values[a] : Column.ONE,
          a < 0 ? model.covariates[j] : Column.ONE);
    }
    return mean;
  }

  /** For each of the {@link #systematic} coefficients, the mean of its column, given those of the true exposures. */
  List<Column> instruments(Column[] truth) {
    List<Column> columns = new ArrayList<>(List.of(model.covariates));
    columns.addAll(List.of(truth));
    columns.add(Column.ONE);
    for (int a = 0; a < truth.length; a++) {
      Column reading = recorded(sample.exposures.get(a));
      Column expected = truth[a];
      columns.add(i -> reading.at(i) - expected.at(i));
    }
    return columns.subList(0, systematic.length);
  }

  /** Least squares for rho, as parts of the readings' likelihood. */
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
          List.of(new NormalFactor(i -> readings.contrast(i, 0, occasion), mean,
              new Predictor().add(logNoise, Column.ONE, Column.ONE)))));
    }
    return parts;
  }
}

package org.corrcal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.corrcal.core.Fault;
import org.corrcal.likelihood.mixture.Column;
import org.corrcal.likelihood.mixture.Factor;
import org.corrcal.likelihood.mixture.Parameters;
import org.corrcal.likelihood.mixture.Part;
import org.corrcal.likelihood.mixture.Predictor;
import org.corrcal.likelihood.mixture.TiltFactor;
import org.corrcal.likelihood.numerics.LeastSquares;

/**
 * The true exposures and their readings under one law of error. It sorts people into the parts of a likelihood, to
 * which an outcome can add factors.
 *
 * <p>A person is <i>exact</i> if their true exposures are known, or so nearly that nothing need be integrated.
 */
final class JointModel {
  /** An error below this share of the truth's standard deviation is none. It flattens a slope by 1 part in 40,000. */
  private static final double NEGLIGIBLE = 0.005;
  private static final int EXACT = 1;
  private static final int SECOND = 2;
  private static final int EXTERNAL = 4;
  private static final int ZERO = 8;

  /** What an outcome adds, for people with or without a second measure, in the cohort or in an external study. */
  @FunctionalInterface
  interface OutcomeFactors {
    List<Factor> factors(Points points, boolean second, boolean external);
  }

  final Sample sample;
  final ErrorLaw law;
  final Parameters parameters = new Parameters();
  /** Those on which a systematic error may depend. */
  final Column[] covariates;
  final ErrorModel[] errors;
  final ExposureModel[] exposures;
  /** Those with weight, but for any whose exposure is exactly zero. */
  final int[] modelled;
  /** The square root of 1 less the true exposures' squared correlation. */
  final double unshared;
  /** Whether even a first measure alone is exact, so that there is only the outcome to fit. */
  final boolean errorless;
  final Points own;
  private final byte[] patterns;
  private final int association;

  /**
   * The {@code white} covariates have mean 0 and variance 1, and are uncorrelated. A systematic error may depend on the
   * first {@code biasing} of them.
   */
  JointModel(Sample sample, ErrorLaw law, double[][] white, int biasing) {
    this.sample = sample;
    this.law = law;
    Column[] all = Arrays.stream(white).map(Column::of).toArray(Column[]::new);
    covariates = Arrays.copyOf(all, biasing);
    double[][] line = Arrays.copyOf(white, biasing);
    modelled = sample.where(i -> !isZero(i));
    int[] members = Arrays.stream(modelled).filter(i -> i < sample.cohort).toArray();
    LeastSquares cohort = new LeastSquares(white, members, sample.weights);
    errors = new ErrorModel[sample.dimensions()];
    exposures = new ExposureModel[errors.length];
    for (int a = 0; a < errors.length; a++) {
      Readings readings = law == ErrorLaw.LOGNORMAL ? sample.exposures.get(a).logarithms() : sample.exposures.get(a);
      errors[a] = new ErrorModel(sample, law, readings, new ErrorMoments(sample, a, readings, line, cohort, modelled),
          line, a == 0 ? null : errors[0], parameters);
    }
    ErrorModel.Location[] locations = locate(false);
    Arrays.setAll(exposures, a -> new ExposureModel(locations[a], errors[a].moments.trueVariance, all, cohort,
        members, sample.weights, parameters));
    association = errors.length > 1 ? parameters.add(0) : -1;
    unshared = errors.length > 1 ? Math.sqrt(1 - Math.min(0.9, Math.pow(correlation(cohort), 2))) : 1;
    patterns = new byte[sample.people];
    for (int i = 0; i < patterns.length; i++) {
      patterns[i] = (byte) ((isZero(i) ? ZERO | EXACT : isPrecise(i, locations) ? EXACT : 0)
          | (sample.hasSecond(i) ? SECOND : 0) | (i < sample.cohort ? 0 : EXTERNAL));
    }
    ErrorModel.Location[] first = sample.systematic ? locate(true) : locations;
    errorless = Arrays.stream(members).allMatch(i -> isPrecise(i, first));
    own = ownPoints(locations);
    for (int a = 0; a < errors.length && !errorless && sample.trueValues; a++) {
      errors[a].refuseFrequentAgreement(sample.where(sample::hasSecond));
    }
  }

  /** Of the readings given the covariates, which is near enough to the truth's for spacing the nodes. */
  private double correlation(LeastSquares cohort) {
    Column one = exposures[0].residual;
    Column two = exposures[1].residual;
    return cohort.mean(i -> one.at(i) * two.at(i))
        / Math.sqrt(cohort.mean(i -> one.at(i) * one.at(i)) * cohort.mean(i -> two.at(i) * two.at(i)));
  }

  /** An error that multiplies leaves zero as it is, and makes no other value zero. */
  boolean isZero(int person) {
    return law == ErrorLaw.LOGNORMAL && sample.exposures.get(0).occasions[0][person] == 0;
  }

  boolean isExact(int person) {
    return (patterns[person] & EXACT) != 0;
  }

  /** Whether the person is exact even by these locations, which may rest on fewer readings. */
  boolean isExact(int person, ErrorModel.Location[] locations) {
    return isExact(person) && (isZero(person) || isPrecise(person, locations, 2 * NEGLIGIBLE));
  }

  private boolean isPrecise(int person, ErrorModel.Location[] locations) {
    return isPrecise(person, locations, NEGLIGIBLE);
  }

  private boolean isPrecise(int person, ErrorModel.Location[] locations, double share) {
    for (int a = 0; a < locations.length; a++) {
      if (locations[a].singles[person] >= share * deviation(a)) {
        return false;
      }
    }
    return true;
  }

  private double deviation(int exposure) {
    return Math.min(Math.sqrt(errors[exposure].moments.trueVariance), exposures[exposure].map.bulk);
  }

  ErrorModel.Location[] locate(boolean firstOnly) {
    return Arrays.stream(errors).map(error -> error.locate(firstOnly ? error.readings.first() : error.readings))
        .toArray(ErrorModel.Location[]::new);
  }

  private Points ownPoints(ErrorModel.Location[] locations) {
    double[][] scores = new double[errors.length][sample.people];
    double[][] values = new double[errors.length][sample.people];
    for (int a = 0; a < errors.length; a++) {
      for (int i = 0; i < sample.people; i++) {
        values[a][i] = isZero(i) ? Double.NEGATIVE_INFINITY : locations[a].centres[i];
        scores[a][i] = isExact(i) && !isZero(i) && !errorless ? exposures[a].map.score(values[a][i]) : 0;
      }
    }
    return new Points(scores, values, law);
  }

  private Factor exposureFactor(Points points) {
    Predictor logDensity = new Predictor();
    for (int a = 0; a < exposures.length; a++) {
      exposures[a].addTo(logDensity, points.scores[a]);
    }
    if (association >= 0) {
      logDensity.add(association, k -> points.scores[0].at(k) * points.scores[1].at(k), Column.ONE);
    }
    return new TiltFactor(logDensity);
  }

  /** An external study's true values tell of the error, and need not be distributed as the cohort's. */
  private boolean hasDensity(int pattern) {
    return !errorless && (pattern & ZERO) == 0 && !((pattern & EXTERNAL) != 0 && sample.trueValues);
  }

  private List<Factor> readingFactors(Points points, boolean unbiased, boolean firstOnly) {
    List<Factor> factors = new ArrayList<>();
    Readings[] used = Arrays.stream(errors).map(error -> firstOnly ? error.readings.first() : error.readings)
        .toArray(Readings[]::new);
    for (int a = 0; a < errors.length && !errorless; a++) {
      if (unbiased) {
        factors.add(errors[a].unbiasedFactor(points.working, used[a], used[0]));
      }
      if (sample.systematic) {
        factors.add(errors[a].systematicFactor(points.working, covariates));
      }
    }
    return factors;
  }

  /** The likelihood of the {@code people}, who are in the grid's order. {@code outcome} may be null. */
  List<Part> parts(int[] people, double[] weights, Grid grid, Points points, Points normaliser, OutcomeModel outcome) {
    List<Part> parts = byPattern(people, weights, grid, points, outcome);
    Column weight = Column.of(weights);
    int[] repeated = Arrays.stream(people).filter(i -> (patterns[i] & (SECOND | EXACT)) == SECOND).toArray();
    Arrays.stream(errors).forEach(error -> parts.addAll(error.contrasts(repeated, weight)));
    if (!errorless) {
      parts.add(new Part(normaliser.everywhere(), IntStream.range(0, sample.people)
          .filter(i -> weights[i] > 0 && hasDensity(patterns[i])).toArray(), i -> -weights[i],
          List.of(exposureFactor(normaliser))));
    }
    if (outcome != null) {
      parts.addAll(outcome.error.contrasts(people, weight));
    }
    return parts;
  }

  /** The parts that involve the true exposures, one for each pattern of measurement. */
  List<Part> byPattern(int[] people, double[] weights, Grid grid, Points points, OutcomeFactors outcome) {
    List<Part> parts = new ArrayList<>();
    Column weight = Column.of(weights);
    for (int pattern : Arrays.stream(people).map(i -> patterns[i]).distinct().sorted().toArray()) {
      boolean exact = (pattern & EXACT) != 0;
      boolean second = (pattern & SECOND) != 0;
      Points at = exact ? own : points;
      List<Factor> factors = new ArrayList<>();
      if (hasDensity(pattern)) {
        factors.add(exposureFactor(at));
      }
      factors.addAll(readingFactors(at, !exact && (second || !sample.systematic), false));
      if (outcome != null) {
        factors.addAll(outcome.factors(at, second, (pattern & EXTERNAL) != 0));
      }
      if (!factors.isEmpty()) {
        parts.add(new Part(exact ? own.everywhere() : grid.nodes(points),
            Arrays.stream(people).filter(i -> patterns[i] == pattern).toArray(), weight, factors));
      }
    }
    return parts;
  }

  /** The true exposures of people who are not exact, given only their first measure and covariates. */
  Part givenFirst(int[] people, double[] weights, Grid grid, Points points, List<Factor> more) {
    List<Factor> factors = new ArrayList<>(List.of(exposureFactor(points)));
    factors.addAll(readingFactors(points, !sample.systematic, true));
    factors.addAll(more);
    return new Part(grid.nodes(points), grid.arrange(people), Column.of(weights), factors);
  }

  /** What makes the likelihoods of two laws comparable. */
  double logJacobian(int[] people, double[] weights) {
    double sum = 0;
    for (int i : people) {
      for (int a = 0; a < errors.length; a++) {
        boolean inScores = isExact(i) && hasDensity(patterns[i]);
        boolean given = isExact(i) && !inScores && law == ErrorLaw.LOGNORMAL;
        sum += weights[i] * (errors[a].logJacobian(i) + (given ? own.working[a].at(i) : 0)
            - (inScores ? Math.log(exposures[a].map.slope(own.scores[a].at(i))) : 0));
      }
    }
    return sum;
  }

  /** Two exposures are integrated together or not at all. */
  void refusePartlyExact(Grid grid) {
    for (int a = 0; a < errors.length && errors.length > 1; a++) {
      if (grid.sharpest[a] < NEGLIGIBLE * deviation(a)) {
        throw new Fault("exact", "exposure", new int[] {a}, "One exposure has next to no error of its own.");
      }
    }
  }
}

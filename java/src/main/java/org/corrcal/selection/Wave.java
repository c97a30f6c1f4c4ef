package org.corrcal.selection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.corrcal.algebra.Dense;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.corrcal.core.Streams;

/** The next records to audit. */
public final class Wave {
  /** The share of the priority that is the same for all records, before any audit and after a large one. */
  private static final double FIRST_EVEN_SHARE = 0.35;
  private static final double LEAST_EVEN_SHARE = 0.1;
  /** A pilot of this many rows is half trusted. */
  private static final double HALF_TRUSTED = 15;
  /** With this many rows for each regressor in the end, the forecast is half followed. */
  private static final double ROWS_PER_REGRESSOR = 2;

  private final Audit audit;
  private final List<TargetCoefficient> terms;
  private final double[] probabilities;
  private final double[] atRandom;
  private final int[] selected;

  /** Draws {@code size} records for the sake of some coefficients, which count equally. 0 is the intercept. */
  public Wave(Audit audit, int[] coefficients, int size, long seed) {
    this.audit = audit;
    int[] candidates = audit.candidates();
    Fault.require(size >= 1 && size <= candidates.length, "The wave must fit among the records left to audit.");
    Fault.require(coefficients.length > 0, "Choose a term.");
    Leverage direction = new Leverage(audit.cohort);
    terms = Arrays.stream(coefficients).mapToObj(term -> new TargetCoefficient(audit, direction, term,
        audit.predictors))
        .collect(Collectors.toList());
    double[] chances = Allocation.chances(priority(size), audit.earlier, candidates, size);
    probabilities = cumulative(chances);
    atRandom = cumulative(Dense.filled(chances.length, (double) size / candidates.length));
    // Each wave has its own stream, so that one seed can serve them all.
    long stream = audit.representatives().length - candidates.length;
    selected = PivotalSample.draw(chances, candidates, size, sortingKeys(), Streams.of(seed, stream));
  }

  /** The records to audit now, ascending. */
  public int[] selected() {
    return selected;
  }

  /** Each record's chance of an audit in this wave or an earlier one. */
  public double[] probabilities() {
    return probabilities;
  }

  /** For each term, its expected standard error after this wave, after a random one, and with everything audited. */
  public double[] standardErrors() {
    return terms.stream()
        .flatMapToDouble(term -> DoubleStream.of(term.variance(probabilities), term.variance(atRandom), term.floor))
        .map(Math::sqrt).toArray();
  }

  /** For each predictor, 1 if the pilot showed errors to vary with it and 0 if not. */
  public int[] predictive() {
    return audit.predictors.stream()
        .mapToInt(predictor -> terms.stream().anyMatch(term -> term.forecast.dependsOn(predictor)) ? 1 : 0).toArray();
  }

  private double[] priority(int size) {
    double[] worth = Values.of(audit.cohort.size(), i -> {
      double squares = 0;
      for (TargetCoefficient term : terms) {
        squares += term.worth[i] * term.worth[i];
      }
      return Math.sqrt(squares);
    });
    int[] people = audit.representatives();
    double mean = Values.sum(Indices.pick(worth, people)) / people.length;
    double trust = trust(size);
    return Values.of(worth.length, i -> 1 - trust + trust * worth[i] / mean);
  }

  /**
   * The share of the priority that follows the forecast. It is less when the pilot is small, and when the final fit
   * will have few rows for each coefficient, because unequal weights then cost more than large-sample theory says.
   */
  private double trust(int size) {
    int pilot = audit.pilot == null ? 0 : audit.pilot.size();
    double learnt = pilot == 0 ? 1 - FIRST_EVEN_SHARE : (1 - LEAST_EVEN_SHARE) * pilot / (pilot + HALF_TRUSTED);
    return learnt / (1 + ROWS_PER_REGRESSOR * audit.cohort.regressors.length / (pilot + size));
  }

  private double[] cumulative(double[] chances) {
    return Indices.pick(Values.of(chances.length,
        i -> audit.excluded[i] ? audit.earlier[i] : Allocation.cumulative(audit.earlier[i], chances[i])), audit.people);
  }

  private List<int[]> sortingKeys() {
    List<int[]> keys = new ArrayList<>();
    audit.predictors.stream().filter(predictor -> predictor.suspected).forEach(predictor -> keys.add(predictor.labels));
    keys.add(audit.categories());
    keys.addAll(terms.get(0).first.cells());
    return keys;
  }
}

package org.corrcal.selection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.corrcal.core.Indices;

/** What auditing each record is worth to one coefficient, and the precision that a design would give it. */
final class TargetCoefficient {
  /** A larger pilot is left out in this many parts, and not row by row. */
  private static final int MOST_FOLDS = 50;

  final FirstLook first;
  final Forecast forecast;
  /** The standard deviation of what an audit would reveal of each record's influence, over its mean. */
  final double[] worth;
  /** The coefficient's variance with every record audited. */
  final double floor;
  private final Audit audit;
  private final double[] unknown;
  private final double response;

  TargetCoefficient(Audit audit, Leverage direction, int term, List<Grouping> predictors) {
    this.audit = audit;
    Records cohort = audit.cohort;
    Pilot pilot = audit.pilot;
    first = new FirstLook(cohort, direction, term, audit.exposures, audit.outcomeHasError);
    List<Grouping> groupings = new ArrayList<>(predictors);
    double[] leverages = null;
    if (pilot == null) {
      response = 1;
      forecast = new Forecast(first);
    } else {
      groupings.addAll(first.groupings());
      leverages = pilot.leverage(cohort, direction, term, first.leverage, audit.exposures);
      response = pilot.response(leverages, term);
      forecast = new Forecast(first, pilot, leverages, Indices.range(0, pilot.size()), groupings);
    }
    floor = wholeCohortVariance() / (response * response);
    double[] own = Values.of(cohort.size(), i -> cohort.weights[i] * cohort.weights[i] * forecast.unknown(i));
    unknown = audit.pooled(own.clone());
    if (pilot != null) {
      forgetOwnResults(own, leverages, groupings);
    }
    worth = Arrays.stream(audit.pooled(own)).map(Math::sqrt).toArray();
    int[] people = audit.representatives();
    double mean = Values.sum(Indices.pick(worth, people)) / people.length;
    Arrays.setAll(worth, i -> mean > 0 ? worth[i] / mean : 1);
  }

  /**
   * The coefficient's variance if each record had this chance of an audit. Records with none are taken to be like the
   * others.
   */
  double variance(double[] chances) {
    int[] people = audit.representatives();
    double covered = Arrays.stream(people).filter(i -> chances[i] > 0).count() / (double) people.length;
    double sampling = 0;
    for (int i : people) {
      sampling += unknown[i] * (chances[i] > 0 ? 1 / (chances[i] * covered * covered) - 1 : -1);
    }
    return floor + sampling / (response * response);
  }

  /** A cluster shares the predicted part of its records' influence. */
  private double wholeCohortVariance() {
    double[] weights = audit.cohort.weights;
    double[] influence = Values.of(weights.length, forecast::influence);
    double mean = Values.mean(influence, weights);
    double[] totals = new double[audit.clusters == null ? weights.length : Indices.count(audit.clusters)];
    double variance = 0;
    for (int i = 0; i < weights.length; i++) {
      totals[audit.clusters == null ? i : audit.clusters[i]] += weights[i] * (influence[i] - mean);
      variance += weights[i] * weights[i] * forecast.variance(i);
    }
    return variance + Arrays.stream(totals).map(total -> total * total).sum();
  }

  /**
   * Gives each audited record the variance it would have had if it had not been audited. Otherwise a record found wrong
   * would raise its own probability, and so lower its own weight in the final fit.
   */
  private void forgetOwnResults(double[] variances, double[] leverages, List<Grouping> groupings) {
    Pilot pilot = audit.pilot;
    int[] owners = Indices.pick(audit.people, pilot.records);
    int[] people = Arrays.stream(owners).distinct().toArray();
    int folds = Math.min(MOST_FOLDS, people.length);
    int[] foldOf = new int[audit.people.length];
    IntStream.range(0, people.length).forEach(i -> foldOf[people[i]] = i % folds);
    double whole = total(forecast);
    for (int fold = 0; fold < folds; fold++) {
      int own = fold;
      int[] left = IntStream.range(0, pilot.size()).filter(row -> foldOf[owners[row]] == own).toArray();
      Forecast without = new Forecast(first, pilot, leverages, Indices.complement(left, pilot.size()), groupings);
      double rest = total(without);
      double scale = rest > 0 ? whole / rest : 0;
      for (int record : Indices.pick(pilot.records, left)) {
        variances[record] = Math.pow(audit.cohort.weights[record] * scale, 2) * without.unknown(record);
      }
    }
  }

  /** The pilot's estimate of the cohort's total worth under a forecast. */
  private double total(Forecast under) {
    double total = 0;
    for (int row = 0; row < audit.pilot.size(); row++) {
      total += audit.pilot.truth.weights[row] * Math.sqrt(under.unknown(audit.pilot.records[row]));
    }
    return total;
  }
}

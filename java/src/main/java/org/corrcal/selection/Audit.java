package org.corrcal.selection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.corrcal.design.Family;
import org.corrcal.design.Response.Companion;

/** A cohort, and the state of its audit. */
public final class Audit {
  /** Fewer complete rows than this teach nothing. */
  private static final int LEAST_PILOT = 6;
  private static final int MOST_INDICATORS = 12;

  final Records cohort;
  final int[] exposures;
  final boolean outcomeHasError;
  final List<Grouping> predictors = new ArrayList<>();
  Pilot pilot;
  int[] clusters;
  /** For each record, the one that stands for its person. */
  int[] people;
  /** Each record's chance of an audit in the waves so far. */
  double[] earlier;
  /** Which records have been audited, and which cannot be now. */
  final boolean[] audited;
  final boolean[] excluded;
  private final double[][] columns;
  private final Companion[] companions;
  private final int[] prone;

  /**
   * Before any audit.
   *
   * @param columns the first measure of the regressors, the outcome or event, and the companions
   * @param naive the intercept, which Cox's model ignores, and the slopes that those columns give
   * @param prone the error-prone ones among the columns, ascending
   */
  public Audit(Family family, double[][] columns, Companion[] companions, double[] naive, double[] weights,
      int[] prone) {
    this.columns = columns;
    this.companions = companions;
    this.prone = prone;
    cohort = new Records(family, columns, companions, naive, weights);
    exposures = Arrays.stream(prone).filter(column -> column < cohort.regressors.length).toArray();
    outcomeHasError = exposures.length < prone.length;
    people = Indices.range(0, weights.length);
    earlier = new double[weights.length];
    audited = new boolean[weights.length];
    excluded = new boolean[weights.length];
  }

  /**
   * Adds the earlier waves. Records with a gap in their second measure count as audited, but teach nothing.
   *
   * @param second the second measures of the error-prone columns, for {@code records}
   * @param chances every record's chance of being among them
   * @param coefficients the corrected ones
   */
  public void setPilot(int[] records, double[][] second, double[] chances, double[] coefficients, Pilot.Use use) {
    earlier = chances;
    Arrays.stream(records).forEach(record -> audited[record] = true);
    int[] rows = IntStream.range(0, records.length)
        .filter(row -> Arrays.stream(second).noneMatch(column -> Double.isNaN(column[row]))).toArray();
    if (rows.length < LEAST_PILOT) {
      return;
    }
    int[] whole = Indices.pick(records, rows);
    double[][] truth = Arrays.stream(columns).map(column -> Indices.pick(column, whole)).toArray(double[][]::new);
    for (int j = 0; j < prone.length; j++) {
      truth[prone[j]] = Indices.pick(second[j], rows);
    }
    double[] weights = Values.of(whole.length, row -> cohort.weights[whole[row]] / chances[whole[row]]);
    double scale = Values.sum(cohort.weights) / Values.sum(weights);
    Arrays.setAll(weights, row -> scale * weights[row]);
    pilot = new Pilot(whole, new Records(cohort.family, truth, companions, coefficients, weights), use);
  }

  /** Adds groups, labelled from 0, whose errors may differ. A sample is spread over those that are suspected. */
  public void addPredictor(int[] labels, boolean suspected) {
    predictors.add(new Grouping(labels, suspected));
  }

  public void setClusters(int[] labels) {
    clusters = labels;
  }

  /** For each record, the one that stands for its person. A wave then draws only those. */
  public void setPeople(int[] representatives) {
    Fault.require(representatives.length == people.length && Arrays.stream(representatives).allMatch(
        record -> record >= 0 && record < people.length && representatives[record] == record),
        "Each record needs one that stands for its person, and for itself.");
    people = representatives;
  }

  public void exclude(int[] records) {
    Arrays.stream(records).forEach(record -> excluded[record] = true);
  }

  /** Each record's outcome less what the naive fit expects. */
  public double[] residuals() {
    return cohort.residuals;
  }

  /**
   * A label for each combination of the first few exact 0/1 regressors. A sample that is spread over these is less
   * likely to leave a category without records or without events, which would stop the next fit.
   */
  int[] categories() {
    int[] labels = new int[cohort.size()];
    IntStream.range(0, cohort.regressors.length).filter(j -> Arrays.binarySearch(exposures, j) < 0)
        .mapToObj(j -> cohort.regressors[j]).filter(column -> Arrays.stream(column).allMatch(x -> x == 0 || x == 1))
        .limit(MOST_INDICATORS).forEach(column -> Arrays.setAll(labels, i -> 2 * labels[i] + (int) column[i]));
    return labels;
  }

  /** The records that the next wave may take. */
  int[] candidates() {
    boolean[] barred = new boolean[people.length];
    for (int record = 0; record < people.length; record++) {
      barred[people[record]] |= audited[record] || excluded[record];
    }
    return Arrays.stream(representatives()).filter(record -> !barred[record]).toArray();
  }

  /** A record for each person. */
  int[] representatives() {
    return IntStream.range(0, people.length).filter(record -> people[record] == record).toArray();
  }

  /**
   * From the variance of what an audit would reveal of each record, that for its person. It is midway between errors
   * that are independent and one error that the records share, which moves each in the direction of its residual.
   */
  double[] pooled(double[] variances) {
    if (representatives().length == people.length) {
      return variances;
    }
    double[] apart = new double[people.length];
    double[] shared = new double[people.length];
    for (int record = 0; record < people.length; record++) {
      apart[people[record]] += variances[record];
      shared[people[record]] += Math.copySign(Math.sqrt(variances[record]), cohort.residuals[record]);
    }
    return Values.of(people.length, i -> (apart[people[i]] + shared[people[i]] * shared[people[i]]) / 2);
  }
}

package org.corrcal.cohort;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.corrcal.algebra.Dense;
import org.corrcal.core.Fault;
import org.corrcal.core.Flat;
import org.corrcal.core.Indices;
import org.corrcal.design.Design;
import org.corrcal.design.Family;
import org.corrcal.design.Response;
import org.corrcal.moments.Sampling;
import org.corrcal.rows.Column;

/** A study's data as the caller supplies it, piece by piece. Arrays are kept, not copied, and never changed. */
public final class Measurements implements Cloneable {
  final Design design;
  final int rows;
  int[] prone;
  List<double[]> columns = new ArrayList<>();
  final List<double[][]> occasions = new ArrayList<>();
  int[] subsetRows = new int[0];
  double[][] external;
  double[] weights;
  int[] clusters;
  int[] people;
  boolean sampledWhole;
  double[] probabilities;
  int[] strata;
  double[] errorCovariance;
  Family family = Family.LINEAR;
  final Map<Response.Companion, double[]> companions = new EnumMap<>(Response.Companion.class);
  final Map<Response.Companion, double[]> trueCompanions = new EnumMap<>(Response.Companion.class);
  boolean partial;
  int[] absent = new int[0];
  int[] unrecorded = new int[0];
  /** Null unless the caller gave some, though they may then be none. */
  List<double[]> predictors;
  /** How many rows of the last column have yet to come. */
  private int awaited;

  /** {@code prone} lists the error-prone columns in ascending order, counted from 0 as they are added. */
  public Measurements(Design design, int rows, int[] prone) {
    Fault.require(rows > 0, "There are no rows.");
    requireAscending(prone, Integer.MAX_VALUE, "The error-prone columns");
    this.design = design;
    this.rows = rows;
    this.prone = prone;
  }

  /** Adds columns laid end to end: the regressors, without an intercept, and last the outcome. */
  public Measurements addColumns(double[] values) {
    Fault.require(awaited == 0, "The last column is not complete.");
    columns.addAll(List.of(Flat.split(values, rows)));
    return this;
  }

  /** Copies in the next rows of a column, starting another if the last is complete. */
  public Measurements addPiece(double[] values) {
    Fault.require(values.length <= (awaited == 0 ? rows : awaited), "The piece runs past the end of its column.");
    if (awaited == 0) {
      columns.add(new double[rows]);
      awaited = rows;
    }
    System.arraycopy(values, 0, columns.get(columns.size() - 1), rows - awaited, values.length);
    awaited -= values.length;
    return this;
  }

  /** Adds the second measure: for each occasion, each error-prone column at the given rows. NaN is missing. */
  public Measurements subset(int[] measuredRows, double[] values) {
    requireAscending(measuredRows, external == null ? rows : external[0].length, "The subset's rows");
    if (measuredRows.length == 0) {
      throw new Fault("subset", "No row has a second measure.");
    }
    double[][] measures = Flat.split(values, measuredRows.length);
    Fault.require(prone.length > 0 && measures.length % prone.length == 0,
        "Each occasion needs a value for every error-prone column.");
    subsetRows = measuredRows;
    occasions.clear();
    for (int first = 0; first < measures.length; first += prone.length) {
      occasions.add(Arrays.copyOfRange(measures, first, first + prone.length));
    }
    return this;
  }

  /** Lets a second measure count without the others of its occasion. */
  public Measurements partial() {
    Fault.require(design.has(Design.Trait.SUBSET), "Only a subset can be partial.");
    partial = true;
    return this;
  }

  /** The first measures of an external study, with the cohort's columns. The subset's rows then count in it. */
  public Measurements external(double[] values) {
    Fault.require(design.isTwoPhase(), "Only a validation or biomarker study can be external.");
    Fault.require(!columns.isEmpty() && occasions.isEmpty(), "An external study goes between columns and subset.");
    external = Flat.split(values, values.length / columns.size());
    Fault.require(external.length == columns.size(), "An external study needs the cohort's columns.");
    return this;
  }

  /** The exact regressors, counted like the error-prone columns, whose values in the external study mean nothing. */
  public Measurements absent(int[] regressors) {
    Fault.require(external != null && design.isValidation(), "Only an external validation study can lack regressors.");
    requireAscending(regressors, columns.size() - 1, "The absent regressors");
    absent = regressors;
    return this;
  }

  /** The error-prone regressors that were measured in the subset alone. Whatever was added for them is dropped. */
  public Measurements unrecorded(int[] regressors) {
    Fault.require(design.isValidation() && external == null && !partial && !occasions.isEmpty(),
        "Only a whole, internal validation subset can have variables of its own.");
    requireAscending(regressors, columns.size() - 1, "The unrecorded regressors");
    for (int column : regressors) {
      int place = Arrays.binarySearch(prone, column);
      Fault.require(place >= 0, "An unrecorded regressor must be among the error-prone columns.");
      columns.set(column, Dense.filled(rows, Column.standardised(occasions.get(0)[place]).centre()));
    }
    unrecorded = regressors;
    return this;
  }

  /** Adds columns, laid end to end, that are outside the model but may predict the truth. There may be none. */
  public Measurements addPredictors(double[] values) {
    Fault.require(design.isTwoPhase() && external == null,
        "Predictors need an internal validation or biomarker subset.");
    Fault.require(Arrays.stream(values).noneMatch(Double::isInfinite), "A predictor cannot be infinite.");
    predictors = predictors == null ? new ArrayList<>() : predictors;
    predictors.addAll(values.length == 0 ? List.of() : List.of(Flat.split(values, rows)));
    return this;
  }

  public Measurements family(Family kind) {
    family = kind;
    return this;
  }

  /** Adds a companion of the outcome, with the subset's true values of it, or none if it is exact. */
  public Measurements companion(Response.Companion role, double[] values, double[] truths) {
    Fault.require(values.length == rows && (truths.length == 0 || truths.length == subsetRows.length),
        "Give a companion of the outcome for every row, and its true values for the subset or for none.");
    Fault.require(isFinite(values) && isFinite(truths), "A companion of the outcome must be finite.");
    companions.put(role, values);
    if (truths.length > 0) {
      trueCompanions.put(role, truths);
    }
    return this;
  }

  public Measurements weights(double[] values) {
    requirePositive(values, rows, Double.MAX_VALUE, "Weights must be positive and finite, one a row.");
    weights = values;
    return this;
  }

  /** Each row's cluster, numbered from 0 without gaps. */
  public Measurements clusters(int[] labels) {
    clusters = checkedLabels(labels, "Clusters");
    return this;
  }

  /** Each row's person, numbered from 0 without gaps, and whether people entered the subset with all their rows. */
  public Measurements people(int[] labels, boolean whole) {
    people = checkedLabels(labels, "People");
    sampledWhole = whole;
    return this;
  }

  /** Each subset row's known probability of selection. */
  public Measurements probabilities(double[] values) {
    requirePositive(values, subsetRows.length, 1, "Probabilities must lie in (0, 1], one a subset row.");
    probabilities = values;
    return this;
  }

  /** Each row's sampling stratum, numbered from 0 without gaps, from which to compute the probabilities. */
  public Measurements strata(int[] labels) {
    strata = checkedLabels(labels, "Strata");
    return this;
  }

  /** The covariance matrix of the errors in the error-prone columns, for {@link Design#KNOWN}. */
  public Measurements errorCovariance(double[] values) {
    Fault.require(values.length == prone.length * prone.length, "The error covariance has the wrong size.");
    errorCovariance = values;
    return this;
  }

  /** Shares every array with this one. */
  @Override
  public Measurements clone() {
    try {
      return (Measurements) super.clone();
    } catch (CloneNotSupportedException impossible) {
      throw new AssertionError(impossible);
    }
  }

  /** A copy with more exact regressors, after the others. There must be no external study. */
  Measurements withRegressors(List<double[]> more) {
    int outcome = columns.size() - 1;
    Measurements wide = clone();
    wide.predictors = null;
    wide.columns = new ArrayList<>(columns);
    wide.columns.addAll(outcome, more);
    wide.prone = Arrays.stream(prone).map(column -> column == outcome ? outcome + more.size() : column).toArray();
    return wide;
  }

  /** A copy with other values of some columns, which are numbered from 1, and no predictors. */
  Measurements withColumns(Map<Integer, double[]> others) {
    Measurements copy = clone();
    copy.predictors = null;
    copy.columns = new ArrayList<>(columns);
    others.forEach((column, values) -> copy.columns.set(column - 1, values));
    copy.unrecorded = Arrays.stream(unrecorded).filter(column -> !others.containsKey(column + 1)).toArray();
    return copy;
  }

  Sampling sampling() {
    return new Sampling(rows, subsetRows, occasions, external != null, partial, weights, clusters, probabilities,
        strata, sampledWhole && strata != null ? People.shares(this) : weights);
  }

  /** Checks what can only be checked once every piece is there. */
  void requireComplete() {
    Fault.require(Indices.count(prone) <= columns.size() && !columns.isEmpty() && awaited == 0,
        "Columns are missing.");
    Fault.require((errorCovariance != null || !design.has(Design.Trait.GIVEN_COVARIANCE))
        && (!occasions.isEmpty() || !design.has(Design.Trait.SUBSET)),
        "The second measure, or the known error covariance, is missing.");
    Fault.require(!family.isCox() || companions.containsKey(Response.Companion.EXIT) && columns.size() > 1,
        "Cox's model needs exit times and a regressor.");
    if (probabilities != null || strata != null) {
      Fault.require(design.isTwoPhase() && external == null && (probabilities == null || strata == null),
          "Give probabilities or strata, not both, and only for an internal validation or biomarker subset.");
    }
  }

  private int[] checkedLabels(int[] labels, String what) {
    String message = what + " must be numbered from 0 without gaps, one a row.";
    Fault.require(labels.length == rows, message);
    for (int label : labels) {
      Fault.require(label >= 0 && label < rows, message);
    }
    for (int[] group : Indices.groups(labels)) {
      Fault.require(group.length > 0, message);
    }
    return labels;
  }

  private static boolean isFinite(double[] values) {
    return Arrays.stream(values).allMatch(Double::isFinite);
  }

  private static void requirePositive(double[] values, int length, double most, String message) {
    Fault.require(values.length == length, message);
    for (double value : values) {
      Fault.require(value > 0 && value <= most, message);
    }
  }

  private static void requireAscending(int[] values, int limit, String what) {
    String message = what + " must be ascending and in range.";
    for (int i = 0; i < values.length; i++) {
      Fault.require(values[i] > (i == 0 ? -1 : values[i - 1]) && values[i] < limit, message);
    }
  }
}

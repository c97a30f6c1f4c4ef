package org.corrcal.tails;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.corrcal.algebra.Dense;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Substudy;
import org.corrcal.core.Indices;
import org.corrcal.design.Layout;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Blocks;
import org.corrcal.rows.Layer;

/**
 * What a subset shows of the cohort's outliers: which are a real tail, which are gross errors, and which it cannot
 * speak for. Each outlier is put down to one column, so that one variable's long tail does not excuse another's errors.
 * A record's weights depend on its first measure, and not on whether it was audited.
 */
public final class TailAudit {
  /** A study has no outliers if normal data would reach as far more often than this. */
  private static final double BY_CHANCE = 0.05;
  /** Outliers that add less than this share to the bulk's spread move no estimate far. */
  private static final double SLIGHT = 0.1;
  /** An outlier with less credit than this is taken for an error. */
  private static final double DISCOUNTED = 0.1;
  /** Coordinates that differ by less are one value, rounded twice. */
  private static final double ROUNDING = 1e-7;

  private final Layer everyone;
  private final RobustDistance distance;
  private final boolean hasTail;
  private final Outliers ofCohort;
  /** What each of them adds to the bulk's spread, as a share of it. */
  private final double[] excesses;
  private final List<AuditedOutlier> audited = new ArrayList<>();
  private final ColumnTail[] tails;
  private final boolean onlyErrors;
  private final double unjudgedExcess;
  private boolean errorFree = true;
  private final boolean believed;

  /**
   * Judges the outliers.
   *
   * @param sources rows with both measures, and the columns that they have
   * @param places the columns to judge, as places within {@link Layout#measured}
   * @param exact the columns to judge them by
   */
  public TailAudit(Cohort cohort, Moments moments, List<Substudy> sources, int[] places, int[] exact) {
    everyone = cohort.everyone();
    // The probability of a yes or a no cannot be far out.
    int[] unbounded = Arrays.stream(places).filter(place -> !cohort.hasBinaryTruth(place)
        || Arrays.stream(cohort.recorded(cohort.layout().measured[place])).anyMatch(value -> value < 0 || value > 1))
        .toArray();
    distance = RobustDistance.of(everyone, moments, Indices.pick(cohort.layout().measured, unbounded), exact);
    double[] squares = distance.squares(everyone);
    double farthest = Math.max(StatUtils.max(squares),
        sources.stream().flatMapToDouble(source -> Arrays.stream(distance.squares(source.rows))).max().orElse(0));
    hasTail = distance.expectedBeyond(farthest, squares.length) < BY_CHANCE;
    ofCohort = new Outliers(distance, everyone, squares, hasTail);
    excesses = excesses(moments, squares);
    sources.forEach(source -> examine(cohort, source, moments.weights(source.rows)));
    boolean anyReal = audited.stream().anyMatch(AuditedOutlier::showsRealTail);
    onlyErrors = !anyReal && audited.stream().anyMatch(AuditedOutlier::showsGrossError);
    tails = IntStream.range(0, distance.columns.length).mapToObj(column -> new ColumnTail(column, audited, ofCohort))
        .toArray(ColumnTail[]::new);
    unjudgedExcess = excess(i -> isUnjudged(ofCohort, i) ? 1 : 0);
    believed = errorFree && (anyReal || unjudgedExcess < SLIGHT);
  }

  /** The weights of a layer that starts with the cohort's columns. */
  public RecordWeights weights(Layer layer, TailRule rule) {
    Outliers outliers = layer == everyone ? ofCohort : outliers(layer);
    double[] bulk = outliers.bulkShares();
    double[] trust = bulk;
    for (int i = 0; i < outliers.rows.length; i++) {
      double credit = credit(outliers, i, rule);
      if (credit > 0) {
        trust = trust == bulk ? bulk.clone() : trust;
        trust[outliers.rows[i]] = 1 - (1 - credit) * (1 - bulk[outliers.rows[i]]);
      }
    }
    return new RecordWeights(bulk, trust);
  }

  /** The cohort's far-out records that no audited one is like, in ascending order. */
  public int[] unjudged() {
    return IntStream.range(0, ofCohort.rows.length)
        .filter(i -> isUnjudged(ofCohort, i) && ofCohort.squares[i] > AuditedOutlier.FAR).map(i -> ofCohort.rows[i])
        .toArray();
  }

  /** What the outliers that no audited record is like add to the bulk's spread, as a share of it. */
  public double unjudgedExcess() {
    return unjudgedExcess;
  }

  /** The same for the outliers that are taken for errors. */
  public double discountedExcess() {
    return excess(i -> credit(ofCohort, i, TailRule.AUDIT) < DISCOUNTED ? 1 : 0);
  }

  /** Whether the unjudged records are taken to be right, because the audit found no error. */
  public boolean believesUnjudged() {
    return believed;
  }

  /** Whether the two measures of every judged column agree in every audited row. */
  public boolean isErrorFree() {
    return errorFree;
  }

  private Outliers outliers(Layer layer) {
    return new Outliers(distance, layer, distance.squares(layer), hasTail);
  }

  private double credit(Outliers outliers, int i, TailRule rule) {
    if (isUnjudged(outliers, i) && (believed || rule == TailRule.OPPOSITE)) {
      return believed == (rule == TailRule.AUDIT) ? 1 : 0;
    }
    int side = side(outliers, i);
    return onlyErrors ? 0 : tails[side / 2].credit(side, outliers.squares[i]);
  }

  /** If every far-out record in the audit is an error, so are the cohort's, in whichever column. */
  private boolean isUnjudged(Outliers outliers, int i) {
    int side = side(outliers, i);
    return !onlyErrors && !tails[side / 2].speaksFor(side, outliers.squares[i]);
  }

  /** Where the audit has nothing far out in a record's own column, another column's real tail may bear it out. */
  private int side(Outliers outliers, int i) {
    int own = outliers.sides[i];
    int other = outliers.otherSides[i];
    return other >= 0 && tails[own / 2].isUnseen() && tails[other / 2].isReal() ? other : own;
  }

  private double excess(IntToDoubleFunction counted) {
    return IntStream.range(0, excesses.length).mapToDouble(i -> counted.applyAsDouble(i) * excesses[i]).sum();
  }

  private double[] excesses(Moments moments, double[] squares) {
    double[] weights = new double[Math.min(squares.length, Blocks.rowsPerBlock(1))];
    double bulk = 0;
    for (int from = 0; hasTail && from < squares.length; from += weights.length) {
      int count = Math.min(weights.length, squares.length - from);
      moments.readWeights(everyone, from, count, weights);
      for (int i = 0; i < count; i++) {
        bulk += weights[i] * Outliers.bulkShare(squares[from + i]) * squares[from + i];
      }
    }
    double[] shares = moments.weights(everyone.at(ofCohort.rows));
    for (int i = 0; i < shares.length; i++) {
      shares[i] *= (1 - Outliers.bulkShare(ofCohort.squares[i])) * ofCohort.squares[i] / bulk;
    }
    return shares;
  }

  private void examine(Cohort cohort, Substudy source, double[] weights) {
    Layout layout = cohort.layout();
    Layer rows = source.rows;
    Outliers outliers = outliers(rows);
    int[] places = Arrays.stream(source.columns)
        .filter(place -> Arrays.binarySearch(distance.columns, layout.measured[place]) >= 0).toArray();
    int[] columns = Indices.pick(layout.measured, places);
    double[] inBulk = Dense.multiply(outliers.bulkShares(), weights);
    double[][] seconds = new double[places.length][];
    for (int j = 0; j < places.length; j++) {
      double[] first = rows.column(columns[j]);
      double[] second = rows.column(layout.second[places[j]]);
      seconds[j] = cohort.design().isTwoPhase() ? onScaleOf(first, second, inBulk) : second;
      errorFree &= agree(first, seconds[j]);
    }
    double[][] corrected = distance.coordinates(rows.replacing(columns, seconds).at(outliers.rows));
    for (int i = 0; i < outliers.rows.length; i++) {
      int row = outliers.rows[i];
      if (Arrays.binarySearch(columns, distance.columns[outliers.sides[i] / 2]) >= 0) {
        audited.add(new AuditedOutlier(outliers.sides[i], weights[row], at(outliers.coordinates, i), at(corrected, i)));
      }
    }
  }

  /** Another instrument's values with the first measure's centre, spread and direction. */
  private static double[] onScaleOf(double[] first, double[] second, double[] weights) {
    double total = StatUtils.sum(weights);
    double firstMean = Dense.dot(first, weights) / total;
    double secondMean = Dense.dot(second, weights) / total;
    double firstSpread = 0;
    double secondSpread = 0;
    double products = 0;
    for (int i = 0; i < first.length; i++) {
      firstSpread += weights[i] * Math.abs(first[i] - firstMean);
      secondSpread += weights[i] * Math.abs(second[i] - secondMean);
      products += weights[i] * (first[i] - firstMean) * (second[i] - secondMean);
    }
    double slope = secondSpread > 0 ? Math.copySign(firstSpread / secondSpread, products) : 0;
    return Arrays.stream(second).map(value -> firstMean + slope * (value - secondMean)).toArray();
  }

  private static boolean agree(double[] first, double[] second) {
    double range = StatUtils.max(first) - StatUtils.min(first);
    return IntStream.range(0, first.length).allMatch(i -> Math.abs(first[i] - second[i]) <= ROUNDING * range);
  }

  private static double[] at(double[][] columns, int row) {
    return Arrays.stream(columns).mapToDouble(column -> column[row]).toArray();
  }
}

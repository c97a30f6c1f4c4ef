package org.corrcal.adaptive;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Substudy;
import org.corrcal.core.Indices;
import org.corrcal.design.Design;
import org.corrcal.design.Layout;
import org.corrcal.estimator.DownweightedRecords;
import org.corrcal.estimator.Options;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;
import org.corrcal.tails.RecordWeights;
import org.corrcal.tails.TailRule;

/**
 * A cohort and its subset in three parts, by the {@link RecordWeights} of each first measure: the bulk, a real tail,
 * and what may be gross errors. The split is made once, from all the data, and is the same in every replicate.
 */
final class BulkAndTail {
  /** The cohort's rows, each weighted by its share in the bulk. */
  final Layer bulk;
  final DownweightedRecords downweighted;
  private final Cohort study;
  private final Weighing weighing;
  /** What limits a record's weight in the three parts together, or null. */
  private final Weighing cap;
  /** The cohort's rows with the rest of their weight, and with their share in a real tail. */
  private final Layer beyondBulk;
  private final Layer tail;
  /** The disturbance of the second measures' totals for {@link MissedOutcomes}, or null. */
  private Matrix missed;

  BulkAndTail(Cohort study, Weighing weighing, Weighing cap, Layer cohortRows) {
    this.study = study;
    this.weighing = cap == null ? weighing : rows -> weighing.of(rows).least(cap.of(rows));
    this.cap = cap;
    RecordWeights weights = this.weighing.of(cohortRows);
    beyondBulk = between(cohortRows, weights.bulk, null);
    bulk = beyondBulk.size() == 0 ? cohortRows : cohortRows.reweighted(weights.bulk);
    tail = between(cohortRows, weights.bulk, weights.trust);
    int[] doubted = IntStream.range(0, cohortRows.size()).filter(row -> weights.trust[row] < 1).toArray();
    downweighted = new DownweightedRecords(Arrays.stream(doubted).map(cohortRows::person)
        .toArray(), Indices.pick(weights.trust, doubted));
  }

  /** With biomarkers the exposures are instruments, and implausible ones are poor instruments even in the subset. */
  static BulkAndTail ofTwoPhases(Cohort study, List<Substudy> sources, Options options) {
    Weighing cap = study.design().has(Design.Trait.BIOMARKERS) ? Weighing.ofExposures(study, sources, options) : null;
    BulkAndTail split = new BulkAndTail(study, Weighing.of(study, sources, options), cap, study.everyone());
    split.missed = options.tails == TailRule.TRIM || sources.isEmpty() ? null : new MissedOutcomes(study).totals;
    return split;
  }

  /** Any rows of the subset, each weighted by its share in the bulk. */
  Layer bulkOf(Layer rows) {
    return rows.reweighted(weighing.of(rows).bulk);
  }

  /** Any rows of the subset, each weighted by the share that may be a gross error. */
  Layer doubted(Layer rows) {
    return between(rows, weighing.of(rows).trust, cap == null ? null : cap.of(rows).trust);
  }

  /** What these rows of a validation or biomarker subset say of the cohort beyond its bulk. */
  Function<Moments, Matrix> beyondBulk(Layer rows) {
    Layer doubted = doubted(rows);
    if (tail.size() == 0) {
      return moments -> moments.of(doubted).over(moments.of(rows).total());
    }
    RecordWeights weights = weighing.of(rows);
    RealTail real = new RealTail(study, rows.reweighted(weights.trust), between(rows, weights.bulk, weights.trust));
    return moments -> {
      Matrix total = moments.of(rows).total();
      Matrix size = cohortSize(moments);
      return moments.of(doubted).over(total)
          .plus(real.means(moments, total, moments.of(tail).over(size), moments.of(bulk).over(size)));
    };
  }

  /** Least squares on the truth's mean cross-products, whose variance allows for {@link MissedOutcomes}. */
  Matrix leastSquares(Matrix means, Moments moments) {
    Layout layout = study.layout();
    Matrix coefficients = means.regress(layout.outcome, layout.regressors, Layer.SUBSET).coefficients();
    return missed == null ? coefficients : coefficients.plus(means.pick(layout.regressors, layout.regressors).constant()
        .solve(missed.times(1 / study.firstUnits().scale(layout.outcome[0]) / cohortSize(moments).get(0, 0))));
  }

  /** The cohort's whole weight, without another pass over its rows. */
  Matrix cohortSize(Moments moments) {
    return moments.of(bulk).total().plus(moments.of(beyondBulk).total());
  }

  /** The rows whose {@code lower} weight falls short of {@code upper}, or of 1 if that is null, weighted by the gap. */
  private static Layer between(Layer layer, double[] lower, double[] upper) {
    IntToDoubleFunction gap = row -> (upper == null ? 1 : upper[row]) - lower[row];
    int[] rows = IntStream.range(0, lower == upper ? 0 : lower.length).filter(row -> gap.applyAsDouble(row) > 0)
        .toArray();
    return layer.at(rows).reweighted(Arrays.stream(rows).mapToDouble(gap).toArray());
  }
}

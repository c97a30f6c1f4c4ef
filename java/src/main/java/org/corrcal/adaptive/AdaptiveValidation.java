package org.corrcal.adaptive;

import java.util.function.Function;
import org.corrcal.algebra.Matrix;
import org.corrcal.algebra.Regression;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Indices;
import org.corrcal.core.SmallSample;
import org.corrcal.estimator.DownweightedRecords;
import org.corrcal.estimator.Estimator;
import org.corrcal.estimator.Options;
import org.corrcal.linear.EfficientTwoPhase;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;
import org.corrcal.tails.TrimmingRule;

/**
 * Least squares on the truth's moments, found in parts. In the bulk the truth is predicted from the first measure over
 * the whole cohort, and in a real tail likewise by a {@link RealTail}; for the rest, the subset's own truths stand in.
 * The split depends on the first measure alone, so the estimate is consistent under any error.
 */
public final class AdaptiveValidation extends Estimator {
  private final Layer subset;
  private final BulkAndTail split;
  private final Layer subsetBulk;
  private final Function<Moments, Matrix> beyondBulk;
  /** What the residual covariance loses to fitting, as far as the cohort's predictions do not put it back. */
  private final double shortfall;

  public AdaptiveValidation(Cohort cohort, Options options) {
    super(cohort);
    subset = cohort.twoPhase().subset().requireRoomFor(layout.first.length);
    split = BulkAndTail.ofTwoPhases(cohort, TrimmingRule.sources(cohort), options);
    subsetBulk = split.bulkOf(subset);
    beyondBulk = split.beyondBulk(subset);
    double rows = subset.effectiveSize();
    double unmeasured = cohort.sampling().isExternal() ? 1 : 1 - (double) subset.size() / cohort.everyone().size();
    shortfall = !options.smallSample ? 0
        : unmeasured * layout.first.length / SmallSample.spareRows(rows, layout.first.length);
  }

  @Override
  public DownweightedRecords downweighted() {
    return split.downweighted;
  }

  @Override
  public Matrix solve(Moments moments) {
    int width = layout.first.length;
    int[] predictors = Indices.concat(layout.recorded, layout.outcome);
    Regression prediction = moments.of(subsetBulk).regress(layout.second, predictors, subset.stage());
    Matrix scatter = prediction.residualCovariance().embed(width, width, layout.measured, layout.measured);
    Matrix trusted = moments.of(split.bulk);
    Matrix cohortSize = split.cohortSize(moments);
    Matrix map = EfficientTwoPhase.predictionMap(layout, prediction.coefficients().embedRows(width, predictors));
    return split.leastSquares(trusted.transformedBy(map).over(cohortSize)
        .plus(scatter.times(1 + shortfall).over(cohortSize.over(trusted.total())))
        .plus(beyondBulk.apply(moments).pick(layout.reference, layout.reference)), moments);
  }
}

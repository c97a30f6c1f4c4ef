package org.corrcal.estimator;

import org.corrcal.algebra.Matrix;
import org.corrcal.algebra.Regression;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Layer;
import org.corrcal.cohort.Moments;

/**
 * Least squares on the truth's moments, found in two parts. As far as a first measure is plausible, the truth is
 * predicted from it over the whole cohort; for the rest, the subset's own truths stand in. The split depends on the
 * first measure alone, so the estimate is consistent under any error.
 */
final class AdaptiveValidation extends Estimator {
  private final Layer subset;
  private final Trust trust;
  /** What the residual covariance loses to fitting, as far as the cohort's predictions do not put it back. */
  private final double shortfall;

  AdaptiveValidation(Cohort cohort, boolean smallSample) {
    super(cohort);
    subset = cohort.twoPhase().subset().requireRoomFor(layout.first.length);
    trust = Trust.of(cohort, cohort.everyone(), subset);
    double rows = subset.effectiveSize();
    double unmeasured = cohort.sampling().isExternal() ? 1 : 1 - (double) subset.size() / cohort.everyone().size();
    shortfall = smallSample ? unmeasured * layout.first.length / SmallSample.spareRows(rows, layout.first.length) : 0;
  }

  @Override
  public Doubts doubts() {
    return trust.doubts;
  }

  @Override
  public Matrix solve(Moments moments) {
    int width = layout.first.length;
    Regression prediction = moments.of(trust.subset).regress(layout.second, layout.first, subset.stage());
    Matrix scatter = prediction.residualCovariance().embed(width, width, layout.measured, layout.measured);
    Matrix trusted = moments.of(trust.cohort);
    Matrix cohortSize = trust.cohortSize(moments);
    Matrix doubted = moments.of(trust.doubted).pick(layout.reference, layout.reference);
    return trusted.transformedBy(EfficientTwoPhase.predictionMap(layout, prediction.coefficients())).over(cohortSize)
        .plus(scatter.times(1 + shortfall).over(cohortSize.over(trusted.total())))
        .plus(doubted.over(moments.of(subset).total()))
        .regress(layout.outcome, layout.regressors, subset.stage()).coefficients();
  }
}

package org.corrcal.linear;

import org.corrcal.algebra.Matrix;
import org.corrcal.algebra.Regression;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Indices;
import org.corrcal.core.SmallSample;
import org.corrcal.design.Layout;
import org.corrcal.estimator.Estimator;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;

/**
 * Predicts the second measure from the whole first measure, the outcome included, so the data decide how much the
 * cohort adds to the subset. The truth's moments then give least squares; a biomarker's, instrumental variables.
 */
public final class EfficientTwoPhase extends Estimator {
  private final Layer subset;
  private final boolean smallSample;

  public EfficientTwoPhase(Cohort cohort, boolean smallSample) {
    super(cohort);
    this.smallSample = smallSample;
    subset = cohort.twoPhase().averaged().requireRoomFor(layout.first.length);
  }

  @Override
  public Matrix solve(Moments moments) {
    if (!cohort.design().isValidation()) {
      return instrumental(moments).coefficients();
    }
    int width = layout.first.length;
    Regression prediction = predict(moments);
    Matrix sums = moments.of(cohort.everyone());
    return sums.transformedBy(predictionMap(layout, prediction.coefficients())).over(sums.total())
        .plus(prediction.residualCovariance().embed(width, width, layout.measured, layout.measured))
        .regress(layout.outcome, layout.regressors, subset.stage()).coefficients();
  }

  @Override
  public Matrix denominator(Moments moments) {
    return cohort.design().isValidation() ? super.denominator(moments) : instrumental(moments).denominator();
  }

  @Override
  public double inflation(double subsetSize) {
    return smallSample ? SmallSample.inflation(subsetSize, layout.first.length, SmallSample.PRODUCT) : 1;
  }

  @Override
  public double inflation() {
    return inflation(subset.effectiveSize());
  }

  /** Takes a first measure to the truth that it predicts. */
  public static Matrix predictionMap(Layout layout, Matrix prediction) {
    int width = layout.first.length;
    return Matrix.identity(layout.exact.length).embed(width, width, layout.exact, layout.exact)
        .plus(prediction.transpose().embedRows(width, layout.measured));
  }

  private Regression predict(Moments moments) {
    return moments.of(subset).regress(layout.second, layout.first, subset.stage());
  }

  private SlopeEquations instrumental(Moments moments) {
    int count = layout.regressors.length;
    Matrix firstOnRegressors = Matrix.selector(Indices.range(0, count), count + 1)
        .plus(naive(moments).embedColumns(count + 1, layout.outcome));
    Matrix prediction = predict(moments).coefficients();
    requireVarying(moments, subset, Indices.pick(layout.reference, layout.exposures));
    return SlopeEquations.instrumental(layout, firstOnRegressors.times(prediction));
  }
}

package org.corrcal.estimator;

import org.corrcal.algebra.Matrix;
import org.corrcal.algebra.Regression;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Moments;

/** Shepherd and Yu's method: subtract the errors' moments from the cohort's and solve. */
final class MomentCorrection extends RatioEstimator {
  MomentCorrection(Cohort cohort) {
    super(cohort);
    requireOverlaps();
  }

  @Override
  Reduced reduce(Moments moments) {
    ErrorMoments errors = new ErrorMoments(cohort, moments);
    Regression onExact = errors.onExact();
    return new Reduced(layout,
        onExact.residualCovariance().minus(errors.covariance).pickRows(layout.measuredExposures()),
        onExact.coefficients().minus(errors.mean.transpose().embedRows(layout.exact.length, 0)));
  }

  @Override
  public Matrix trueCovariance(Moments moments) {
    return denominator(moments);
  }
}

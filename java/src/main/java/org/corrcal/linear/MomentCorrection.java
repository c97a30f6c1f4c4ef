package org.corrcal.linear;

import org.corrcal.algebra.Matrix;
import org.corrcal.algebra.Regression;
import org.corrcal.cohort.Cohort;
import org.corrcal.moments.Moments;

/** Shepherd and Yu's method: subtract the errors' moments from the cohort's and solve. */
public final class MomentCorrection extends RatioEstimator {
  public MomentCorrection(Cohort cohort) {
    super(cohort);
    requireOverlaps();
  }

  @Override
  SlopeEquations reduce(Moments moments) {
    ErrorMoments errors = new ErrorMoments(cohort, moments);
    Regression onExact = errors.onExact();
    return new SlopeEquations(layout,
        onExact.residualCovariance().minus(errors.covariance).pickRows(layout.measuredExposures()),
        onExact.coefficients().minus(errors.mean.transpose().embedRows(layout.exact.length, 0)));
  }

  @Override
  public Matrix trueCovariance(Moments moments) {
    return denominator(moments);
  }
}

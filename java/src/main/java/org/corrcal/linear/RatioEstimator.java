package org.corrcal.linear;

import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.estimator.Estimator;
import org.corrcal.moments.Moments;

/** An estimator whose slopes solve D b = n. */
abstract class RatioEstimator extends Estimator {
  RatioEstimator(Cohort cohort) {
    super(cohort);
  }

  abstract SlopeEquations reduce(Moments moments);

  @Override
  public Matrix solve(Moments moments) {
    return reduce(moments).coefficients();
  }

  @Override
  public Matrix denominator(Moments moments) {
    return reduce(moments).denominator();
  }
}

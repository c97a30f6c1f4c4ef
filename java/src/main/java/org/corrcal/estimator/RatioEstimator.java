package org.corrcal.estimator;

import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Moments;

/** An estimator whose slopes solve D b = n. */
abstract class RatioEstimator extends Estimator {
  RatioEstimator(Cohort cohort) {
    super(cohort);
  }

  abstract Reduced reduce(Moments moments);

  @Override
  public Matrix solve(Moments moments) {
    return reduce(moments).coefficients();
  }

  @Override
  public Matrix denominator(Moments moments) {
    return reduce(moments).denominator();
  }
}

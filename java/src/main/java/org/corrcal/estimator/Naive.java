package org.corrcal.estimator;

import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Moments;
import org.corrcal.cohort.Units;

/** Least squares on the first measure, as if it had no error. */
final class Naive extends Estimator {
  Naive(Cohort cohort) {
    super(cohort);
  }

  @Override
  public Matrix solve(Moments moments) {
    return naive(moments);
  }

  @Override
  Units units() {
    return cohort.firstUnits();
  }
}

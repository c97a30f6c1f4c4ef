package org.corrcal.linear;

import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.estimator.Estimator;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Units;

/** Least squares on the first measure, as if it had no error. */
public final class Naive extends Estimator {
  public Naive(Cohort cohort) {
    super(cohort);
  }

  @Override
  public Matrix solve(Moments moments) {
    return naive(moments);
  }

  @Override
  public Units units() {
    return cohort.firstUnits();
  }
}

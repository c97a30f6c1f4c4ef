package org.corrcal.estimator;

import org.corrcal.algebra.Matrix;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Units;

/** One method's slopes less another's, as an estimator, so that it has every kind of variance. */
public final class Contrast extends Estimator {
  private final Estimator first;
  private final Estimator second;

  public Contrast(Estimator first, Estimator second) {
    super(first.cohort);
    this.first = first;
    this.second = second;
  }

  @Override
  public Matrix solve(Moments moments) {
    return first.solve(moments).minus(second.solve(moments));
  }

  @Override
  public Estimator held(Moments moments) {
    return new Contrast(first.held(moments), second.held(moments));
  }

  @Override
  public int size() {
    return first.size();
  }

  @Override
  public int[] mainCoefficients() {
    return first.mainCoefficients();
  }

  @Override
  public Units units() {
    return first.units();
  }
}

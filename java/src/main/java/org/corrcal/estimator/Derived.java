package org.corrcal.estimator;

import java.util.function.Function;
import org.corrcal.algebra.Matrix;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Units;

/** A function of the moments that stands in for an estimator. */
public final class Derived extends Estimator {
  private final int size;
  private final Function<Moments, Matrix> function;
  private final Units units;

  public Derived(Estimator source, int size, Function<Moments, Matrix> function, Units units) {
    super(source.cohort);
    this.size = size;
    this.function = function;
    this.units = units;
  }

  @Override
  public Matrix solve(Moments moments) {
    return function.apply(moments);
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public Units units() {
    return units;
  }
}

package org.corrcal.estimator;

/** The people whose first measure an estimator does not wholly trust, in ascending order. The arrays are read-only. */
public final class Doubts {
  public static final Doubts NONE = new Doubts(new int[0], new double[0]);

  public final int[] people;
  /** Their {@link Plausibility} weights, each below 1. */
  public final double[] weights;

  public Doubts(int[] people, double[] weights) {
    this.people = people;
    this.weights = weights;
  }
}

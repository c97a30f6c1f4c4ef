package org.corrcal.estimator;

import org.corrcal.cohort.Layer;

/** The people whose first measure an estimator does not wholly trust, in ascending order. The arrays are read-only. */
public final class Doubts {
  public static final Doubts NONE = new Doubts(new int[0], new double[0]);

  public final int[] people;
  /** Their {@link Plausibility} weights, each below 1. */
  public final double[] weights;
  /** The rows whose second measures speak for them, or null for the whole subset. */
  public final Layer witnesses;

  public Doubts(int[] people, double[] weights) {
    this(people, weights, null);
  }

  private Doubts(int[] people, double[] weights, Layer witnesses) {
    this.people = people;
    this.weights = weights;
    this.witnesses = witnesses;
  }

  Doubts seenIn(Layer rows) {
    return new Doubts(people, weights, rows);
  }
}

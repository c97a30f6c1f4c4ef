package org.corrcal.estimator;

import org.corrcal.rows.Layer;
import org.corrcal.tails.TrimmingRule;

/** The people whose first measure an estimator does not wholly trust, in ascending order. The arrays are read-only. */
public final class DownweightedRecords {
  public static final DownweightedRecords NONE = new DownweightedRecords(new int[0], new double[0]);

  public final int[] people;
  /** Their {@link TrimmingRule} weights, each below 1. */
  public final double[] weights;
  /** The rows whose second measures speak for them, or null for the whole subset. */
  public final Layer auditedRows;

  public DownweightedRecords(int[] people, double[] weights) {
    this(people, weights, null);
  }

  private DownweightedRecords(int[] people, double[] weights, Layer auditedRows) {
    this.people = people;
    this.weights = weights;
    this.auditedRows = auditedRows;
  }

  public DownweightedRecords seenIn(Layer rows) {
    return new DownweightedRecords(people, weights, rows);
  }
}

package org.corrcal.tails;

import java.util.Arrays;

/** For each row of a layer, the shares in which it belongs to the bulk and to a real tail. The arrays are read-only. */
public final class RecordWeights {
  /** The share in the bulk. */
  public final double[] bulk;
  /** The share in the bulk or in a real tail. What it lacks of 1 may be a gross error. */
  public final double[] trust;

  public RecordWeights(double[] bulk, double[] trust) {
    this.bulk = bulk;
    this.trust = trust;
  }

  /** Weights that admit no real tail. */
  public static RecordWeights ofBulk(double[] bulk) {
    return new RecordWeights(bulk, bulk);
  }

  /** Each row's lesser weights. */
  public RecordWeights least(RecordWeights other) {
    return new RecordWeights(least(bulk, other.bulk), least(trust, other.trust));
  }

  private static double[] least(double[] first, double[] second) {
    double[] least = new double[first.length];
    Arrays.setAll(least, row -> Math.min(first[row], second[row]));
    return least;
  }
}

package org.corrcal.core;

import java.util.Arrays;

/** Between columns and the flat, column-major arrays that cross the bridge. */
public final class Flat {
  private Flat() {}

  public static double[] join(double[]... parts) {
    long length = 0;
    for (double[] part : parts) {
      length += part.length;
    }
    if (length > Integer.MAX_VALUE - 8) {
      throw new Fault("limit", "The result would have more than two billion numbers.");
    }
    double[] flat = new double[(int) length];
    int at = 0;
    for (double[] part : parts) {
      System.arraycopy(part, 0, flat, at, part.length);
      at += part.length;
    }
    return flat;
  }

  /** Columns of the given length. A single column is the array itself, not a copy. */
  public static double[][] split(double[] flat, int length) {
    Fault.require(length > 0 && flat.length > 0 && flat.length % length == 0, "Columns have unequal lengths.");
    if (flat.length == length) {
      return new double[][] {flat};
    }
    double[][] parts = new double[flat.length / length][];
    for (int j = 0; j < parts.length; j++) {
      parts[j] = Arrays.copyOfRange(flat, j * length, (j + 1) * length);
    }
    return parts;
  }
}

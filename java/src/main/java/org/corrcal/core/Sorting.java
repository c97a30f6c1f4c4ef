package org.corrcal.core;

/** Sorts without boxing, in linear time. */
public final class Sorting {
  private static final int DIGIT = 11;
  private static final int MASK = (1 << DIGIT) - 1;

  private Sorting() {}

  /**
   * Sorts the values from the largest to the smallest, and returns where each was; equal values keep their order.
   *
   * @param spare an array as long, which is overwritten
   */
  public static int[] sortDescending(double[] values, double[] spare) {
    long varying = 0;
    for (double value : values) {
      varying |= key(value) ^ key(values[0]);
    }
    double[][] held = {values, spare};
    int[][] orders = {Indices.range(0, values.length), new int[values.length]};
    int current = 0;
    for (int shift = 0; shift < Long.SIZE; shift += DIGIT) {
      if ((varying >>> shift & MASK) != 0) {
        distribute(held[current], orders[current], shift, held[1 - current], orders[1 - current]);
        current = 1 - current;
      }
    }
    System.arraycopy(held[current], 0, values, 0, values.length);
    return orders[current];
  }

  /** Read as unsigned, it rises as the value falls. */
  private static long key(double value) {
    long bits = Double.doubleToRawLongBits(value);
    return bits < 0 ? bits : bits ^ Long.MAX_VALUE;
  }

  private static void distribute(double[] values, int[] order, int shift, double[] valuesOut, int[] orderOut) {
    int[] starts = new int[MASK + 2];
    for (double value : values) {
      starts[(int) (key(value) >>> shift & MASK) + 1]++;
    }
    for (int digit = 0; digit <= MASK; digit++) {
      starts[digit + 1] += starts[digit];
    }
    for (int i = 0; i < values.length; i++) {
      int at = starts[(int) (key(values[i]) >>> shift & MASK)]++;
      valuesOut[at] = values[i];
      orderOut[at] = order[i];
    }
  }
}

package org.corrcal.core;

/** Sorts positions by value without boxing, in linear time. */
public final class Sorting {
  private static final int DIGIT = 11;
  private static final int MASK = (1 << DIGIT) - 1;

  private Sorting() {}

  /** The positions of the values from the largest to the smallest; equal values keep their order. */
  public static int[] descending(double[] values) {
    long[] keys = new long[values.length];
    long varying = 0;
    for (int i = 0; i < keys.length; i++) {
      long bits = Double.doubleToRawLongBits(values[i]);
      keys[i] = bits < 0 ? bits : bits ^ Long.MAX_VALUE;
      varying |= keys[i] ^ keys[0];
    }
    int[] order = Indices.range(0, keys.length);
    long[] spareKeys = new long[keys.length];
    int[] spareOrder = new int[keys.length];
    for (int shift = 0; shift < Long.SIZE; shift += DIGIT) {
      if ((varying >>> shift & MASK) != 0) {
        distribute(keys, order, shift, spareKeys, spareOrder);
        long[] usedKeys = keys;
        keys = spareKeys;
        spareKeys = usedKeys;
        int[] usedOrder = order;
        order = spareOrder;
        spareOrder = usedOrder;
      }
    }
    return order;
  }

  private static void distribute(long[] keys, int[] order, int shift, long[] keysOut, int[] orderOut) {
    int[] starts = new int[MASK + 2];
    for (long key : keys) {
      starts[(int) (key >>> shift & MASK) + 1]++;
    }
    for (int digit = 0; digit <= MASK; digit++) {
      starts[digit + 1] += starts[digit];
    }
    for (int i = 0; i < keys.length; i++) {
      int at = starts[(int) (keys[i] >>> shift & MASK)]++;
      keysOut[at] = keys[i];
      orderOut[at] = order[i];
    }
  }
}

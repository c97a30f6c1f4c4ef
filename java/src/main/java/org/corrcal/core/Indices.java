package org.corrcal.core;

import java.util.Arrays;

/** Small operations on lists of positions. */
public final class Indices {
  private Indices() {}

  /** from, from + 1, ..., to - 1. */
  public static int[] range(int from, int to) {
    int[] result = new int[to - from];
    for (int i = 0; i < result.length; i++) {
      result[i] = from + i;
    }
    return result;
  }

  public static int[] concat(int[] first, int... second) {
    int[] result = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, result, first.length, second.length);
    return result;
  }

  public static int[] pick(int[] values, int[] positions) {
    int[] result = new int[positions.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = values[positions[i]];
    }
    return result;
  }

  public static double[] pick(double[] values, int[] positions) {
    double[] result = new double[positions.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = values[positions[i]];
    }
    return result;
  }

  /** The positions below {@code size} that the ascending list {@code taken} leaves out. */
  public static int[] complement(int[] taken, int size) {
    int[] result = new int[size - taken.length];
    int next = 0;
    for (int i = 0; i < size; i++) {
      if (next < taken.length && taken[next] == i) {
        next++;
      } else {
        result[i - next] = i;
      }
    }
    return result;
  }

  /** For labels from 0 up, the ascending positions that carry each label. */
  public static int[][] groups(int[] labels) {
    int[] sizes = new int[count(labels)];
    for (int label : labels) {
      sizes[label]++;
    }
    int[][] groups = new int[sizes.length][];
    for (int label = 0; label < sizes.length; label++) {
      groups[label] = new int[sizes[label]];
    }
    for (int i = labels.length - 1; i >= 0; i--) {
      groups[labels[i]][--sizes[labels[i]]] = i;
    }
    return groups;
  }

  /** One more than the largest label. */
  public static int count(int[] labels) {
    int largest = -1;
    for (int label : labels) {
      largest = Math.max(largest, label);
    }
    return largest + 1;
  }
}

package org.corrcal.core;

import java.util.Arrays;

/** Weighted order statistics in linear time. */
public final class Quantiles {
  /** Weights that split exactly in half must do so in whatever order they are summed. */
  private static final double NEARLY_HALF = 0.5 - 1e-10;

  private Quantiles() {}

  /** The midpoint of the values that split the weight in half. Negating the values negates it. */
  public static double median(double[] values, double[] weights) {
    double low = lowMedian(values, weights);
    double total = 0;
    double above = 0;
    double next = Double.POSITIVE_INFINITY;
    for (int i = 0; i < values.length; i++) {
      total += weights[i];
      if (values[i] > low && weights[i] > 0) {
        above += weights[i];
        next = values[i] < next ? values[i] : next;
      }
    }
    return above > 0 && above >= NEARLY_HALF * total ? (low + next) / 2 : low;
  }

  /** The least value with half the weight at or below it, by Hoare's selection. */
  public static double lowMedian(double[] values, double[] weights) {
    double[] rest = values.clone();
    double[] restWeights = weights.clone();
    double wanted = NEARLY_HALF * Arrays.stream(weights).sum();
    int count = rest.length;
    // A scrambled choice of pivot, so that sorted data are no slower.
    for (long round = 0; ; round++) {
      double pivot = rest[(int) Math.floorMod(Streams.derive(count, round), (long) count)];
      double below = 0;
      double equal = 0;
      for (int i = 0; i < count; i++) {
        below += rest[i] < pivot ? restWeights[i] : 0;
        equal += rest[i] == pivot ? restWeights[i] : 0;
      }
      boolean lower = below >= wanted;
      wanted -= lower ? 0 : below + equal;
      int kept = 0;
      for (int i = 0; wanted > 0 && i < count; i++) {
        rest[kept] = rest[i];
        restWeights[kept] = restWeights[i];
        kept += (lower ? rest[i] < pivot : rest[i] > pivot) ? 1 : 0;
      }
      if (kept == 0) {
        return pivot;
      }
      count = kept;
    }
  }
}

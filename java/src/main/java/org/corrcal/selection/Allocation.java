package org.corrcal.selection;

import java.util.Arrays;

/**
 * Tops up each record's chance of an audit. A record that had the chance p in earlier waves and has q in this one ends
 * with p + (1 - p) q, which is made proportional to its priority as far as q's limits allow.
 */
final class Allocation {
  /** No record's chance in a wave is below this share of its chance in a random wave. */
  static final double FLOOR = 0.25;
  private static final int MOST_STEPS = 200;
  private static final double TOLERANCE = 1e-12;

  private Allocation() {}

  /**
   * Every record's q. Those of the candidates sum to {@code size}; the others' are what they would have been.
   *
   * @param priority positive
   */
  static double[] chances(double[] priority, double[] earlier, int[] candidates, int size) {
    double[] chances = new double[priority.length];
    if (size == candidates.length) {
      Arrays.fill(chances, 1);
      return chances;
    }
    double least = FLOOR * size / candidates.length;
    double low = 0;
    double high = 1 / Arrays.stream(priority).min().orElseThrow();
    double scale = Math.min(high, (double) size / candidates.length);
    // The sum is piecewise linear in the scale, so Newton's method ends in a few steps. Halving is its fallback.
    for (int step = 0; step < MOST_STEPS; step++) {
      double excess = -size;
      double slope = 0;
      for (int i : candidates) {
        double chance = chance(scale * priority[i], earlier[i], least);
        excess += chance;
        slope += chance > least && chance < 1 ? priority[i] / (1 - earlier[i]) : 0;
      }
      if (Math.abs(excess) < TOLERANCE * candidates.length) {
        break;
      }
      low = excess < 0 ? scale : low;
      high = excess > 0 ? scale : high;
      double newton = scale - excess / slope;
      scale = newton > low && newton < high ? newton : (low + high) / 2;
    }
    for (int i = 0; i < chances.length; i++) {
      chances[i] = chance(scale * priority[i], earlier[i], least);
    }
    return chances;
  }

  static double cumulative(double earlier, double chance) {
    return 1 - (1 - earlier) * (1 - chance);
  }

  private static double chance(double wanted, double earlier, double least) {
    if (wanted >= 1) {
      return 1;
    }
    return wanted <= earlier ? least : Math.max(least, (wanted - earlier) / (1 - earlier));
  }
}

package org.corrcal.inference;

import java.util.Arrays;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.corrcal.core.Indices;
import org.corrcal.core.Streams;
import org.corrcal.moments.Sampling;

/** Draws people, or clusters, with replacement within each pattern of measurement. */
public final class Resampler {
  private static final long LOW_BITS = 0xFFFFFFFFL;

  private final int[] clusters;
  private final int[][] strata;
  private final int units;

  public Resampler(Sampling sampling) {
    clusters = sampling.clusters();
    int[] patterns = sampling.patterns();
    units = clusters == null ? patterns.length : Indices.count(clusters);
    int[] labels = new int[units];
    // With unequal probabilities the pattern depends on the data, and fixing its counts would hide variance.
    for (int i = 0; !sampling.isUnequal() && i < patterns.length; i++) {
      if (clusters == null) {
        labels[i] = patterns[i];
      } else if (patterns[i] > 0) {
        labels[clusters[i]] = 1;
      }
    }
    strata = Indices.groups(labels);
  }

  /** Fills {@code counts} with how often each person appears in this replicate. */
  public void draw(long seed, int replicate, double[] counts) {
    XoShiRo256PlusPlus random = Streams.of(seed, replicate);
    double[] drawn = clusters == null ? counts : new double[units];
    Arrays.fill(drawn, 0);
    for (int[] members : strata) {
      if (members.length > 0) {
        drawFrom(members, random, drawn);
      }
    }
    for (int i = 0; clusters != null && i < counts.length; i++) {
      counts[i] = drawn[clusters[i]];
    }
  }

  /** Lemire's exactly uniform method, on each half of a 64-bit draw. */
  private static void drawFrom(int[] members, XoShiRo256PlusPlus random, double[] counts) {
    long size = members.length;
    long rejected = (1L << 32) % size;
    int remaining = members.length;
    while (remaining > 0) {
      long bits = random.next();
      long first = (bits >>> 32) * size;
      long second = (bits & LOW_BITS) * size;
      if ((first & LOW_BITS) >= rejected) {
        counts[members[(int) (first >>> 32)]]++;
        remaining--;
      }
      if ((second & LOW_BITS) >= rejected && remaining > 0) {
        counts[members[(int) (second >>> 32)]]++;
        remaining--;
      }
    }
  }
}

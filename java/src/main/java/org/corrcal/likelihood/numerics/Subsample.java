package org.corrcal.likelihood.numerics;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * Evenly spaced people from each stratum, weighted to stand for everyone. Small strata are taken whole. The ends of the
 * order given are strata too, since the few people there decide the tails of a distribution.
 */
public final class Subsample {
  private static final int KINDS = 4;
  private static final double[] ENDS = {0.002, 0.03};
  /** An end has so many times fewer people than the middle. */
  private static final int END_DIVISOR = 4;

  /** In the order given. */
  public final int[] people;
  /** For everyone; those not taken have zero. */
  public final double[] weights;
  /** How many people each one taken stands for, on average. */
  public final double inflation;

  /** {@code kind} is from 0 to 3. About {@code most} of each kind are taken from the middle. */
  public Subsample(int[] everyone, double[] given, IntUnaryOperator kind, int most) {
    int[] strata = new int[everyone.length];
    int[] sizes = new int[KINDS * (ENDS.length + 1)];
    for (int at = 0; at < strata.length; at++) {
      double depth = (double) Math.min(at, strata.length - 1 - at) / strata.length;
      strata[at] = kind.applyAsInt(everyone[at]) + KINDS * (depth < ENDS[0] ? 2 : depth < ENDS[1] ? 1 : 0);
      sizes[strata[at]]++;
    }
    weights = new double[given.length];
    long[] seen = new long[sizes.length];
    for (int at = 0; at < strata.length; at++) {
      int s = strata[at];
      long taken = Math.min(sizes[s], s < KINDS ? most : most / END_DIVISOR);
      long position = seen[s]++ * taken + sizes[s] / 2;
      if ((position + taken) / sizes[s] > position / sizes[s]) {
        weights[everyone[at]] = given[everyone[at]] * sizes[s] / taken;
      }
    }
    people = Arrays.stream(everyone).filter(i -> weights[i] > 0).toArray();
    inflation = (double) everyone.length / people.length;
  }
}

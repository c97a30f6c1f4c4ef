package org.corrcal.selection;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.corrcal.core.Indices;

/**
 * Deville and Tille's pivotal method: a sample of fixed size in which every record has exactly its given chance.
 * Neighbours compete for a place, so sorting like records together spreads the sample as strata would.
 */
final class PivotalSample {
  private PivotalSample() {}

  /**
   * The records drawn, ascending.
   *
   * @param chances every record's; those of the candidates sum to {@code size}
   * @param keys labels from 0 to sort by, the most important first. Ties are in random order
   */
  static int[] draw(double[] chances, int[] candidates, int size, List<int[]> keys, UniformRandomProvider random) {
    int[] order = shuffled(candidates, random);
    for (int[] key : merged(keys, chances.length)) {
      order = sorted(order, key);
    }
    int[] drawn = new int[size];
    int count = 0;
    int holder = -1;
    double held = 0;
    for (int rival : order) {
      double sum = held + chances[rival];
      if (sum < 1) {
        holder = random.nextDouble() * sum < held ? holder : rival;
        held = sum;
      } else {
        boolean holderWins = holder >= 0 && random.nextDouble() * (2 - sum) < 1 - chances[rival];
        drawn[count++] = holderWins ? holder : rival;
        holder = holderWins ? rival : holder;
        held = sum - 1;
      }
    }
    if (count < size) {
      // Rounding has left the last holder just short of 1.
      drawn[count] = holder;
    }
    Arrays.sort(drawn);
    return drawn;
  }

  private static int[] shuffled(int[] records, UniformRandomProvider random) {
    int[] order = new int[records.length];
    for (int i = 0; i < order.length; i++) {
      int place = random.nextInt(i + 1);
      order[i] = order[place];
      order[place] = records[i];
    }
    return order;
  }

  /** The same order from fewer keys, the least important first, since each costs a pass in random order. */
  private static Deque<int[]> merged(List<int[]> keys, int records) {
    Deque<int[]> merged = new ArrayDeque<>();
    long cells = 0;
    for (int[] key : keys) {
      int count = Indices.count(key);
      if (merged.isEmpty() || cells * count > records) {
        merged.push(key.clone());
        cells = count;
      } else {
        int[] labels = merged.peek();
        Arrays.setAll(labels, i -> labels[i] * count + key[i]);
        cells *= count;
      }
    }
    return merged;
  }

  /** Ties keep their order. */
  private static int[] sorted(int[] order, int[] labels) {
    int[] result = new int[order.length];
    int next = 0;
    for (int[] group : Indices.groups(Indices.pick(labels, order))) {
      for (int position : group) {
        result[next++] = order[position];
      }
    }
    return result;
  }
}

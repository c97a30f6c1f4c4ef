package org.corrcal.cohort;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.corrcal.core.Indices;
import org.corrcal.design.Response;

/**
 * Finds which rows of counting-process times are one person's, since a cluster may be larger than a person. A row
 * continues one of its stratum and cluster that ends where it begins: the row above it, or else one with the same
 * exposure, or else the first.
 */
final class SplitTimes {
  /** In rows of no particular order, fewer than this share seem to continue the row above. */
  private static final double BY_CHANCE = 0.05;

  private final Measurements data;
  private final int[] strata;
  private final double[] entries;
  private final double[] exits;
  /** The row that each row continues, or itself. */
  private final int[] earlier;
  private final boolean[] continued;

  private SplitTimes(Measurements data, int[] strata) {
    this.data = data;
    this.strata = strata;
    entries = data.companions.get(Response.Companion.ENTRY);
    exits = data.companions.get(Response.Companion.EXIT);
    earlier = Indices.range(0, data.rows);
    continued = new boolean[data.rows];
  }

  /** For each row, the first row of its person. */
  static int[] owners(Measurements data, int[] strata) {
    return new SplitTimes(data, strata).owners();
  }

  private int[] owners() {
    if (entries != null) {
      int[] following = IntStream.range(1, data.rows)
          .filter(row -> key(row, entries, 0).equals(key(row - 1, exits, 0))).toArray();
      if (following.length > BY_CHANCE * data.rows) {
        Arrays.stream(following).forEach(row -> join(row - 1, row));
      }
      double[] exposure = data.columns.get(data.prone.length > 0 ? data.prone[0] : 0);
      double[] starts = entries.clone();
      Arrays.sort(starts);
      joinAlike(row -> exposure[row], starts);
      joinAlike(row -> 0, starts);
    }
    for (int row = 0; row < data.rows; row++) {
      while (earlier[row] != earlier[earlier[row]]) {
        earlier[row] = earlier[earlier[row]];
      }
    }
    return earlier;
  }

  private void joinAlike(IntToDoubleFunction mark, double[] starts) {
    Map<List<Number>, Deque<Integer>> waiting = new HashMap<>();
    for (int row = 0; row < data.rows; row++) {
      if (!continued[row] && Arrays.binarySearch(starts, exits[row]) >= 0) {
        waiting.computeIfAbsent(key(row, exits, mark.applyAsDouble(row)), unseen -> new ArrayDeque<>(1)).add(row);
      }
    }
    for (int row = 0; row < data.rows; row++) {
      Deque<Integer> ended = earlier[row] == row ? waiting.get(key(row, entries, mark.applyAsDouble(row))) : null;
      if (ended != null && !ended.isEmpty()) {
        join(ended.remove(), row);
      }
    }
  }

  private void join(int first, int second) {
    // Rows of no length could otherwise continue each other in a circle.
    if (entries[first] < entries[second]) {
      earlier[second] = first;
      continued[first] = true;
    }
  }

  private List<Number> key(int row, double[] times, double mark) {
    return List.of(strata[row], data.clusters == null ? 0 : data.clusters[row], times[row], mark);
  }
}

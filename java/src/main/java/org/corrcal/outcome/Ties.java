package org.corrcal.outcome;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.corrcal.core.Indices;

/** The events that share a time and so need Efron's rule. A row without weight ties with none. */
final class Ties {
  /** The slots that have them, and how many events each of those has. */
  final int[] slots;
  final int[] sizes;
  /** The rows of their events. */
  final int[] rows;
  /** For each slot, its place in {@link #slots}, or -1. */
  final int[] ofSlot;
  /** For each of {@link #rows}, its place in {@link #slots}. */
  final int[] ofRow;
  private final BitSet tied = new BitSet();

  Ties(RiskSets sets, double[] weights, boolean efron) {
    int[] counts = new int[sets.slots];
    for (int row : sets.events) {
      counts[sets.joins[row]] += efron && weights[row] > 0 ? 1 : 0;
    }
    slots = IntStream.range(0, sets.slots).filter(slot -> counts[slot] > 1).toArray();
    sizes = Indices.pick(counts, slots);
    for (int row : sets.events) {
      if (counts[sets.joins[row]] > 1) {
        tied.set(row);
      }
    }
    rows = tied.stream().toArray();
    ofSlot = counts;
    Arrays.fill(ofSlot, -1);
    for (int tie = 0; tie < slots.length; tie++) {
      ofSlot[slots[tie]] = tie;
    }
    ofRow = Indices.pick(ofSlot, Indices.pick(sets.joins, rows));
  }

  /** Gives each i for which place {@code from + i} of the {@code chosen} rows, or of all if null, has a tied event. */
  void forEach(int[] chosen, int from, int count, IntConsumer action) {
    if (chosen == null) {
      for (int row = tied.nextSetBit(from); row >= 0 && row < from + count; row = tied.nextSetBit(row + 1)) {
        action.accept(row - from);
      }
      return;
    }
    for (int i = 0; i < count; i++) {
      if (tied.get(chosen[from + i])) {
        action.accept(i);
      }
    }
  }
}

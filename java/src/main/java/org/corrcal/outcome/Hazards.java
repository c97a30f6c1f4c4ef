package org.corrcal.outcome;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.corrcal.algebra.Dense;
import org.corrcal.core.Indices;

/**
 * The baseline hazard in each slot. Efron's rule takes d tied events in d steps, from whose risk set the share
 * f = 0, 1/d, ... of the tied rows has gone. With u the risk set's whole over what is left of it, and the events' mean
 * weight on every step, all that the steps contribute is in the sums of u, f u, u^2, f u^2 and f^2 u^2.
 */
final class Hazards {
  /** For each slot: the weight of its events; one over the weighted risk of its set; and the sums of u and u^2. */
  final double[] events;
  final double[] inverseRisk;
  final double[] u;
  final double[] uu;
  /** The slots that need Efron's rule, and the rows of their events. */
  final int[] ties;
  final int[] tiedRows;
  /** For each of {@link #ties}, the other sums. */
  final double[] fu;
  final double[] fuu;
  final double[] ffuu;
  /** For each slot, its place in {@link #ties}, or -1. */
  final int[] tieOfSlot;
  /** For each of {@link #tiedRows}, its place in {@link #ties}. */
  private final int[] tieOfRow;
  /** The {@link #tiedRows}, as a set. */
  private final BitSet tied = new BitSet();

  /** {@code risks} are the rows' weights times their relative hazards. */
  Hazards(RiskSets sets, double[] weights, double[] risks, boolean efron, Buffers buffers) {
    events = sets.ofEvents(weights, buffers);
    inverseRisk = sets.atRisk(risks, buffers);
    for (int slot = 0; slot < sets.slots; slot++) {
      inverseRisk[slot] = events[slot] > 0 ? 1 / inverseRisk[slot] : 0;
    }
    int[] counts = new int[sets.slots];
    for (int row : sets.events) {
      counts[sets.joins[row]] += efron && weights[row] > 0 ? 1 : 0;
    }
    ties = IntStream.range(0, sets.slots).filter(slot -> counts[slot] > 1).toArray();
    tieOfSlot = new int[sets.slots];
    Arrays.fill(tieOfSlot, -1);
    for (int tie = 0; tie < ties.length; tie++) {
      tieOfSlot[ties[tie]] = tie;
    }
    Arrays.stream(sets.events).filter(row -> counts[sets.joins[row]] > 1).forEach(tied::set);
    tiedRows = tied.stream().toArray();
    tieOfRow = Indices.pick(tieOfSlot, Indices.pick(sets.joins, tiedRows));
    u = ties.length == 0 ? events : buffers.copy(events);
    uu = ties.length == 0 ? events : buffers.copy(events);
    fu = new double[ties.length];
    fuu = new double[ties.length];
    ffuu = new double[ties.length];
    double[] shares = tiedShares(Indices.pick(risks, tiedRows));
    for (int tie = 0; tie < ties.length; tie++) {
      takeSteps(tie, counts[ties[tie]], shares[tie]);
    }
  }

  /** Gives each i for which place {@code from + i} of the {@code chosen} rows, or of all if null, has a tied event. */
  void forTied(int[] chosen, int from, int count, IntConsumer action) {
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

  /** Fills an array with the hazard in each slot. */
  double[] increments(double[] into) {
    System.arraycopy(u, 0, into, 0, u.length);
    return Dense.multiply(into, inverseRisk);
  }

  /** For each of {@link #ties}, the total of these values of its {@link #tiedRows}, over its set's risk. */
  double[] tiedShares(double[] values) {
    double[] totals = new double[ties.length];
    for (int i = 0; i < values.length; i++) {
      totals[tieOfRow[i]] += values[i];
    }
    return Dense.multiply(totals, Indices.pick(inverseRisk, ties));
  }

  private void takeSteps(int tie, int count, double tiedShare) {
    int slot = ties[tie];
    double weight = events[slot] / count;
    u[slot] = 0;
    uu[slot] = 0;
    for (int step = 0; step < count; step++) {
      double gone = (double) step / count;
      double ratio = 1 / (1 - gone * tiedShare);
      u[slot] += weight * ratio;
      uu[slot] += weight * ratio * ratio;
      fu[tie] += weight * gone * ratio;
      fuu[tie] += weight * gone * ratio * ratio;
      ffuu[tie] += weight * gone * gone * ratio * ratio;
    }
  }
}

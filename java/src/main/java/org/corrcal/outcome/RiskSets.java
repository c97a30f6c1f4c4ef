package org.corrcal.outcome;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.corrcal.core.Fault;
import org.corrcal.core.Flat;
import org.corrcal.core.Indices;
import org.corrcal.core.Sorting;
import org.corrcal.design.Response;

/**
 * Who is at risk when, from one sort. Each stratum has a slot for each of its event times, the latest first, and then
 * an empty one. A row is at risk in a run of slots, so that sums over risk sets are running sums and no row need move.
 */
final class RiskSets {
  /** Times this close, for their mean size, are one time computed in two ways. The survival package does likewise. */
  private static final double SAME_TIME = 1.5e-8;

  final int slots;
  /** For each row, the first slot in which it is at risk, which is that of its event if it has one. */
  final int[] joins;
  /** The rows that end in an event. */
  final int[] events;
  /** For each row, the first slot after its run; null if all are at risk from the start. */
  final int[] leaves;
  /** Each stratum's first slot, and last the number of slots. */
  private final int[] starts;
  private final double[] exits;
  private final double tolerance;

  RiskSets(Response response, Buffers.Pool pool) {
    exits = response.get(Response.Companion.EXIT);
    double[] entries = response.get(Response.Companion.ENTRY);
    int size = exits.length;
    int[] strata = response.strata();
    events = IntStream.range(0, size).filter(row -> response.values[row] != 0).toArray();
    tolerance = SAME_TIME * Arrays.stream(exits).map(Math::abs).sum() / size;
    int[] counts = new int[Indices.count(strata)];
    Buffers buffers = new Buffers(pool);
    double[] times = entries == null ? buffers.copy(exits) : Flat.join(exits, entries);
    int[] order = Sorting.sortDescending(times, entries == null ? buffers.zeros(size) : new double[times.length]);
    int[] places = place(times, order, response.values, strata, counts);
    buffers.release();
    starts = new int[counts.length + 1];
    for (int stratum = 0; stratum < counts.length; stratum++) {
      starts[stratum + 1] = starts[stratum] + counts[stratum] + 1;
    }
    slots = starts[counts.length];
    Arrays.setAll(places, at -> places[at] + starts[strata[at < size ? at : at - size]]);
    joins = entries == null ? places : Arrays.copyOf(places, size);
    leaves = entries == null ? null : Arrays.copyOfRange(places, size, places.length);
  }

  /** For each slot, the total over the rows at risk. */
  double[] atRisk(double[] values, Buffers buffers) {
    double[] changes = buffers.zeros(slots);
    enter(values, 0, values.length, changes);
    return runningTotals(changes);
  }

  /** Adds the values of the rows from {@code from} to the slots where they join, and takes them off as they leave. */
  void enter(double[] values, int from, int count, double[] changes) {
    for (int i = 0; i < count; i++) {
      changes[joins[from + i]] += values[i];
    }
    for (int i = 0; leaves != null && i < count; i++) {
      changes[leaves[from + i]] -= values[i];
    }
  }

  /** Turns what was {@link #enter}ed into totals over the rows at risk, in place. */
  double[] runningTotals(double[] totals) {
    for (int stratum = 0; stratum + 1 < starts.length; stratum++) {
      for (int slot = starts[stratum] + 1; slot < starts[stratum + 1]; slot++) {
        totals[slot] += totals[slot - 1];
      }
    }
    return totals;
  }

  /** For each slot, the total over its events. */
  double[] ofEvents(double[] values, Buffers buffers) {
    double[] totals = buffers.zeros(slots);
    for (int row : events) {
      totals[joins[row]] += values[row];
    }
    return totals;
  }

  /** Adds to each slot's value those of its stratum's earlier times, in place. */
  double[] cumulate(double[] values) {
    for (int stratum = 0; stratum + 1 < starts.length; stratum++) {
      for (int slot = starts[stratum + 1] - 2; slot >= starts[stratum]; slot--) {
        values[slot] += values[slot + 1];
      }
    }
    return values;
  }

  /** The total of some values over a row's time at risk, given them {@link #cumulate}d. */
  double over(double[] cumulated, int row) {
    return leaves == null ? cumulated[joins[row]] : cumulated[joins[row]] - cumulated[leaves[row]];
  }

  /** For each stratum and time, the slot of the last event by then: an empty one if there was none. */
  int[] latest(int[] strata, double[] times) {
    double[] negated = new double[slots];
    for (int row : events) {
      negated[joins[row]] = -exits[row];
    }
    int[] found = new int[times.length];
    for (int i = 0; i < found.length; i++) {
      Fault.require(strata[i] >= 0 && strata[i] + 1 < starts.length, "There is no such stratum.");
      int at = Arrays.binarySearch(negated, starts[strata[i]], starts[strata[i] + 1] - 1, -times[i] - tolerance);
      found[i] = at < 0 ? -at - 1 : at;
    }
    return found;
  }

  /** Whether this is the time of a row's event. */
  boolean endsAt(int row, double time) {
    return Math.abs(exits[row] - time) <= tolerance;
  }

  /** For each slot, 1 if it is of this stratum and no later than {@code time}, else 0. */
  double[] upTo(int stratum, double time) {
    double[] included = new double[slots];
    Arrays.fill(included, latest(new int[] {stratum}, new double[] {time})[0], starts[stratum + 1], 1);
    return included;
  }

  /** For each exit and then each entry, how many event times its stratum has after it. Fills in their counts. */
  private int[] place(double[] sorted, int[] order, double[] status, int[] strata, int[] counts) {
    int size = status.length;
    int[] places = new int[order.length];
    // Where in the order each stratum's last event time ended.
    int[] opened = new int[counts.length];
    for (int from = 0, to = 1; from < order.length; from = to++) {
      while (to < order.length && sorted[to - 1] - sorted[to] <= tolerance) {
        to++;
      }
      for (int i = from; i < to; i++) {
        int row = order[i];
        if (row < size && status[row] != 0 && opened[strata[row]] != to) {
          opened[strata[row]] = to;
          counts[strata[row]]++;
        }
      }
      for (int i = from; i < to; i++) {
        int stratum = strata[order[i] < size ? order[i] : order[i] - size];
        places[order[i]] = counts[stratum] - (opened[stratum] == to ? 1 : 0);
      }
    }
    return places;
  }
}

package org.corrcal.likelihood.mixture;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.corrcal.core.Indices;
import org.corrcal.core.Sorting;

/**
 * A baseline hazard with a free jump at each time of an event, so that with one node the profile likelihood is Cox's.
 *
 * <p>Under Efron's rule d tied events have d jumps, and those who fail are at risk of the r-th with weight 1 - r / d.
 * So each time has two <i>cells</i>: the cumulative hazard of those who outlive it, and of those who fail at it.
 */
public final class Baseline {
  /** The parameters. */
  double[] logJumps;
  /** The weight of the events at each jump. */
  final double[] events;
  private final double[] fractions;
  private final double[] times;
  private final int[] firstJump;
  private final int[] firstTime;
  private final int[] exitCell;
  private final int[] entryCell;
  private final int[] late;
  private final int none;

  /** For the people below {@code exit.length} who have weight. {@code entry} may be null; strata count from 0. */
  public Baseline(double[] entry, double[] exit, double[] event, int[] stratum, double[] weights, boolean efron) {
    int[] failed = failures(exit, event, stratum, weights);
    firstTime = new int[Arrays.stream(stratum).max().orElse(0) + 2];
    int[] starts = IntStream.rangeClosed(0, failed.length).filter(e -> e == 0 || e == failed.length
        || exit[failed[e]] != exit[failed[e - 1]] || stratum[failed[e]] != stratum[failed[e - 1]]).toArray();
    times = new double[starts.length - 1];
    firstJump = efron ? starts : IntStream.range(0, starts.length).toArray();
    events = new double[firstJump[times.length]];
    fractions = new double[events.length];
    for (int t = 0; t < times.length; t++) {
      times[t] = exit[failed[starts[t]]];
      firstTime[stratum[failed[starts[t]]] + 1]++;
      double total = 0;
      for (int e = starts[t]; e < starts[t + 1]; e++) {
        total += weights[failed[e]];
      }
      int jumps = firstJump[t + 1] - firstJump[t];
      for (int r = 0; r < jumps; r++) {
        events[firstJump[t] + r] = total / jumps;
        fractions[firstJump[t] + r] = 1 - (double) r / jumps;
      }
    }
    for (int s = 1; s < firstTime.length; s++) {
      firstTime[s] += firstTime[s - 1];
    }
    none = 2 * times.length;
    exitCell = new int[exit.length];
    entryCell = new int[exit.length];
    for (int i = 0; i < exit.length; i++) {
      exitCell[i] = weights[i] > 0 ? cell(stratum[i], exit[i]) + (event[i] > 0 ? 1 : 0) : none;
      entryCell[i] = weights[i] > 0 && entry != null ? cell(stratum[i], entry[i]) : none;
    }
    late = IntStream.range(0, exit.length).filter(i -> entryCell[i] != none).toArray();
    logJumps = new double[events.length];
    balance(weights);
  }

  /** In order of stratum and time. */
  private static int[] failures(double[] exit, double[] event, int[] stratum, double[] weights) {
    int[] failed = IntStream.range(0, exit.length).filter(i -> event[i] > 0 && weights[i] > 0).toArray();
    for (Column key : new Column[] {i -> -exit[i], i -> -1.0 - stratum[i]}) {
      int[] before = failed;
      int[] order = Sorting.sortDescending(Arrays.stream(before).mapToDouble(key::at).toArray(),
          new double[before.length]);
      failed = Arrays.stream(order).map(e -> before[e]).toArray();
    }
    return failed;
  }

  private int cell(int stratum, double time) {
    if (stratum + 1 >= firstTime.length) {
      return none;
    }
    int low = firstTime[stratum];
    int high = firstTime[stratum + 1];
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (times[middle] <= time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low > firstTime[stratum] ? 2 * (low - 1) : none;
  }

  /** Breslow's estimate, given each person's weight times hazard ratio. */
  void balance(double[] risks) {
    double[] atRisk = atRisk(risks);
    Arrays.setAll(logJumps, m -> Math.log(events[m] / atRisk[m]));
  }

  double[] jumps() {
    return Arrays.stream(logJumps).map(Math::exp).toArray();
  }

  /** Each person's cumulative hazard while at risk. */
  public double[] hazards() {
    return accumulate(jumps());
  }

  /** The cumulative hazards in these strata at these times. */
  public double[] until(int[] strata, double[] ends) {
    double[] cells = toCells(jumps());
    return IntStream.range(0, ends.length).mapToDouble(i -> cells[cell(strata[i], ends[i])]).toArray();
  }

  /** The jumps that make up a stratum's cumulative hazard at a time, with zeros for the others. */
  public double[] jumpsUntil(int stratum, double time) {
    double[] cells = new double[none + 1];
    cells[cell(stratum, time)] = 1;
    double[] jumps = jumps();
    Vectors.multiply(jumps, fromCells(cells), jumps, jumps.length);
    return jumps;
  }

  /** For each person, the sum of the jumps at which they are at risk. */
  double[] accumulate(double[] jumps) {
    double[] cells = toCells(jumps);
    double[] sums = new double[exitCell.length];
    for (int i = 0; i < sums.length; i++) {
      sums[i] = cells[exitCell[i]] - cells[entryCell[i]];
    }
    return sums;
  }

  /** For each jump, the sum of the values of those at risk. */
  double[] atRisk(double[] values) {
    double[] cells = byExit(values);
    for (int i : late) {
      cells[entryCell[i]] -= values[i];
    }
    return fromCells(cells);
  }

  double[] emptyCells() {
    return new double[none + 1];
  }

  void locate(Part.Block block) {
    block.exits = Indices.pick(exitCell, block.people);
    block.entries = late.length == 0 ? new int[0] : Indices.pick(entryCell, block.people);
  }

  /** The first half of {@link #atRisk}, for one block that has been located. */
  void addToCells(Part.Block block, double[] values, double[] cells) {
    for (int i = 0; i < block.exits.length; i++) {
      cells[block.exits[i]] += values[i];
    }
    for (int i = 0; i < block.entries.length; i++) {
      cells[block.entries[i]] -= values[i];
    }
  }

  double[] byExit(double[] values) {
    double[] cells = new double[none + 1];
    for (int i = 0; i < exitCell.length; i++) {
      cells[exitCell[i]] += values[i];
    }
    return cells;
  }

  /** {@code atRisk(values * accumulate(jumps))}, visiting only those who enter late. */
  double[] sandwiched(double[] values, double[] valuesByExit, double[] jumps) {
    double[] cumulative = toCells(jumps);
    double[] cells = new double[none + 1];
    Vectors.multiply(cumulative, valuesByExit, cells, cells.length);
    for (int i : late) {
      cells[exitCell[i]] -= values[i] * cumulative[entryCell[i]];
      cells[entryCell[i]] -= values[i] * (cumulative[exitCell[i]] - cumulative[entryCell[i]]);
    }
    return fromCells(cells);
  }

  /** Adds, for each person who fails, their weight times the mean of the values at their own jumps. */
  void addAtEvents(double[] values, double[] weights, double[] totals) {
    double[] means = new double[times.length];
    for (int t = 0; t < means.length; t++) {
      for (int m = firstJump[t]; m < firstJump[t + 1]; m++) {
        means[t] += values[m] / (firstJump[t + 1] - firstJump[t]);
      }
    }
    for (int i = 0; i < exitCell.length; i++) {
      if (exitCell[i] % 2 == 1) {
        totals[i] += weights[i] * means[exitCell[i] / 2];
      }
    }
  }

  private double[] toCells(double[] jumps) {
    double[] cells = new double[none + 1];
    for (int s = 0; s + 1 < firstTime.length; s++) {
      double sum = 0;
      for (int t = firstTime[s]; t < firstTime[s + 1]; t++) {
        double failing = sum;
        for (int m = firstJump[t]; m < firstJump[t + 1]; m++) {
          sum += jumps[m];
          failing += fractions[m] * jumps[m];
        }
        cells[2 * t] = sum;
        cells[2 * t + 1] = failing;
      }
    }
    return cells;
  }

  double[] fromCells(double[] cells) {
    double[] sums = new double[events.length];
    for (int s = 0; s + 1 < firstTime.length; s++) {
      double sum = 0;
      for (int t = firstTime[s + 1] - 1; t >= firstTime[s]; t--) {
        sum += cells[2 * t];
        for (int m = firstJump[t]; m < firstJump[t + 1]; m++) {
          sums[m] = sum + fractions[m] * cells[2 * t + 1];
        }
        sum += cells[2 * t + 1];
      }
    }
    return sums;
  }
}

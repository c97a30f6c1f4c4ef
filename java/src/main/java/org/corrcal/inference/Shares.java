package org.corrcal.inference;

import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.IntStream;
import org.corrcal.core.Indices;
import org.corrcal.moments.Sampling;
import org.corrcal.rows.Blocks;
import org.ejml.data.DMatrixRMaj;

/**
 * How the independent units, people or clusters, share the sandwich variance. Without clusters it never holds more
 * than a block of influence values, besides those of the units that are asked for.
 */
final class Shares {
  /** The sum of the outer products of the units' influence values. */
  final DMatrixRMaj squares;
  /** For each coefficient, the sum of their fourth powers. */
  final double[] fourthPowers;
  private final Influence influence;
  private final int[][] members;
  private final double[][] clusterTotals;
  /** For each block by its first unit: each coefficient's sum of fourth powers. */
  private final NavigableMap<Integer, double[]> byBlock = new ConcurrentSkipListMap<>();

  Shares(Influence influence, Sampling sampling) {
    this.influence = influence;
    int[] clusters = sampling.clusters();
    members = clusters == null ? null : Indices.groups(clusters);
    clusterTotals = clusters == null ? null : influence.clusterTotals();
    squares = sweep((from, count, block, weights, worker) -> {
      double[] sums = new double[block.length];
      for (int j = 0; j < sums.length; j++) {
        sums[j] = sumFourthPowers(block[j], count);
      }
      byBlock.put(from, sums);
    });
    fourthPowers = new double[squares.numRows];
    for (double[] sums : byBlock.values()) {
      Arrays.setAll(fourthPowers, j -> fourthPowers[j] + sums[j]);
    }
  }

  /** A unit's people, in ascending order. */
  int[] people(int unit) {
    return members == null ? new int[] {unit} : members[unit];
  }

  /** The influence values of the {@code wanted} units, ascending, and of any with over this share of a variance. */
  Map<Integer, double[]> pick(int[] wanted, double share) {
    Map<Integer, double[]> picked = new ConcurrentSkipListMap<>();
    double[] limits = IntStream.range(0, fourthPowers.length)
        .mapToDouble(j -> Math.sqrt(share * squares.get(j, j))).toArray();
    boolean anyLarge = byBlock.values().stream()
        .anyMatch(sums -> IntStream.range(0, limits.length).anyMatch(j -> sums[j] > Math.pow(limits[j], 4)));
    if (wanted.length > 0 || anyLarge) {
      sweep((from, count, block, weights, worker) -> {
        for (int i = 0; i < count; i++) {
          if (exceeds(block, i, limits) || Arrays.binarySearch(wanted, from + i) >= 0) {
            int row = i;
            picked.put(from + i, IntStream.range(0, limits.length).mapToDouble(j -> block[j][row]).toArray());
          }
        }
      });
    }
    return picked;
  }

  private DMatrixRMaj sweep(Blocks.Reader watcher) {
    if (members == null) {
      return influence.squares(watcher);
    }
    return Blocks.crossProducts(members.length, clusterTotals.length, 1, (from, count, block, weights, worker) -> {
      Arrays.fill(weights, 1);
      for (int j = 0; j < clusterTotals.length; j++) {
        System.arraycopy(clusterTotals[j], from, block[j], 0, count);
      }
      watcher.read(from, count, block, weights, worker);
    });
  }

  private static boolean exceeds(double[][] block, int row, double[] limits) {
    for (int j = 0; j < limits.length; j++) {
      if (Math.abs(block[j][row]) > limits[j]) {
        return true;
      }
    }
    return false;
  }

  private static double sumFourthPowers(double[] values, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      double square = values[i] * values[i];
      sum += square * square;
    }
    return sum;
  }
}

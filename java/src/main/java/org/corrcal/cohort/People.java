package org.corrcal.cohort;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.corrcal.core.Indices;
import org.corrcal.design.Response;

/** Which rows are one person's: those that the caller named so, or else those of a cluster. */
final class People {
  /** Groups with more than this share of their rows at risk together are larger than a person. */
  private static final double OVERLAPPING = 0.05;

  private People() {}

  /**
   * For each row, the first in time of its person's rows in the same stratum. Only counting-process times that follow
   * one another make a person: rows that are at risk together, such as a matched set's, each stand alone.
   */
  static int[] owners(Measurements data, int[] strata) {
    int[] labels = data.people == null ? data.clusters : data.people;
    double[] entries = data.companions.get(Response.Companion.ENTRY);
    double[] exits = data.companions.get(Response.Companion.EXIT);
    int[] owners = Indices.range(0, data.rows);
    if (labels == null || entries == null) {
      return owners;
    }
    int[] order = IntStream.range(0, data.rows).boxed().sorted(Comparator.<Integer>comparingInt(row -> labels[row])
        .thenComparingInt(row -> strata[row]).thenComparingDouble(row -> entries[row])).mapToInt(row -> row).toArray();
    int later = 0;
    int overlapping = 0;
    for (int i = 1; i < order.length; i++) {
      int before = order[i - 1];
      int row = order[i];
      if (labels[row] == labels[before] && strata[row] == strata[before]) {
        owners[row] = owners[before];
        later++;
        overlapping += entries[row] < exits[before] ? 1 : 0;
      }
    }
    return overlapping > OVERLAPPING * later ? Indices.range(0, data.rows) : owners;
  }

  /** Each row's weight over the number of its person's rows, so that a person counts once. */
  static double[] shares(Measurements data) {
    int[][] rows = Indices.groups(data.people);
    return IntStream.range(0, data.rows)
        .mapToDouble(row -> (data.weights == null ? 1 : data.weights[row]) / rows[data.people[row]].length).toArray();
  }
}

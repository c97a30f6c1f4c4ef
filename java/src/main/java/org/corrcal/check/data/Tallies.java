package org.corrcal.check.data;

import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.corrcal.core.Indices;

/** Counts on plain columns, in which NaN is missing. */
final class Tallies {
  /** More distinct values than this are a quantity, not a set of codes. */
  static final int MOST_CODES = 25;

  private Tallies() {}

  static boolean areQuantities(DoubleStream values) {
    return values.distinct().limit(MOST_CODES + 1).count() > MOST_CODES;
  }

  /** How often each value occurs, in ascending order of value. */
  static NavigableMap<Double, Integer> counts(double[] values) {
    NavigableMap<Double, Integer> counts = new TreeMap<>();
    Arrays.stream(values).filter(Double::isFinite).forEach(value -> counts.merge(value + 0.0, 1, Integer::sum));
    return counts;
  }

  static double total(Map<Double, Integer> counts) {
    return counts.values().stream().mapToInt(count -> count).sum();
  }

  /** The smallest of the commonest values; NaN if there are none. */
  static double commonest(Map<Double, Integer> counts) {
    return counts.entrySet().stream().max(Map.Entry.comparingByValue()).map(Map.Entry::getKey).orElse(Double.NaN);
  }

  /** The share of the complete pairs that are equal; NaN if there are none. */
  static double shareEqual(double[] first, double[] second) {
    return IntStream.range(0, first.length).filter(i -> !Double.isNaN(first[i] + second[i]))
        .map(i -> first[i] == second[i] ? 1 : 0).average().orElse(Double.NaN);
  }

  /** Pairing values with these shows how often they agree by chance. */
  static double[] reversed(double[] values) {
    return IntStream.range(0, values.length).mapToDouble(i -> values[values.length - 1 - i]).toArray();
  }

  /** At most this many positions, evenly spread, which tell as much as all of them. */
  static int[] spread(int size, int most) {
    return size <= most ? Indices.range(0, size)
        : IntStream.range(0, most).map(i -> (int) Math.round(i * (size - 1.0) / (most - 1))).toArray();
  }
}

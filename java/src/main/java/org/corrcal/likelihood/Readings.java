package org.corrcal.likelihood;

import java.util.Arrays;

/** One variable's measures. Each person's come first, in order, and zeros fill the other occasions. */
final class Readings {
  final double[][] occasions;
  final int[] counts;
  /** Of each person's error, or null. */
  final double[] knownVariances;

  /** Takes over the arrays, in which NaN is no reading. */
  Readings(double[][] occasions, double[] knownVariances) {
    this(occasions, new int[occasions[0].length], knownVariances);
    for (double[] occasion : occasions) {
      for (int i = 0; i < counts.length; i++) {
        double value = occasion[i];
        occasion[i] = 0;
        if (!Double.isNaN(value)) {
          occasions[counts[i]++][i] = value;
        }
      }
    }
  }

  private Readings(double[][] occasions, int[] counts, double[] knownVariances) {
    this.occasions = occasions;
    this.counts = counts;
    this.knownVariances = knownVariances;
  }

  /** Zeros stay zero. */
  Readings logarithms() {
    return new Readings(Arrays.stream(occasions).map(values -> Arrays.stream(values)
        .map(value -> value > 0 ? Math.log(value) : 0).toArray()).toArray(double[][]::new), counts, null);
  }

  /** The first occasion alone. */
  Readings first() {
    int[] ones = new int[counts.length];
    Arrays.fill(ones, 1);
    return new Readings(new double[][] {occasions[0]}, ones, knownVariances);
  }

  /** Of the person's readings from this occasion on. */
  double mean(int person, int from) {
    return sum(person, from, counts[person]) / (counts[person] - from);
  }

  /** Helmert's contrast of an occasion with those before it, back to {@code from}. It has the error's variance. */
  double contrast(int person, int from, int occasion) {
    double before = occasion - from;
    return (occasions[occasion][person] - sum(person, from, occasion) / before) * Math.sqrt(before / (before + 1));
  }

  private double sum(int person, int from, int to) {
    double sum = 0;
    for (int j = from; j < to; j++) {
      sum += occasions[j][person];
    }
    return sum;
  }

  /** How many of the person's readings are above zero. */
  int positives(int person) {
    int count = 0;
    for (int j = 0; j < counts[person]; j++) {
      count += occasions[j][person] > 0 ? 1 : 0;
    }
    return count;
  }

  boolean allZero(int person) {
    return positives(person) == 0 && sum(person, 0, counts[person]) == 0;
  }
}

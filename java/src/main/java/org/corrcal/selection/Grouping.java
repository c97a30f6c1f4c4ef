package org.corrcal.selection;

import java.util.function.IntToDoubleFunction;
import org.corrcal.core.Indices;

/** A division of the records into groups whose errors may differ in size. */
final class Grouping {
  /** Each record's group, from 0. */
  final int[] labels;
  final int count;
  /** Whether there was reason to suspect it before any audit, so that less evidence will do. */
  final boolean suspected;

  Grouping(int[] labels, boolean suspected) {
    this.labels = labels;
    this.suspected = suspected;
    count = Indices.count(labels);
  }

  /** By how many of the ascending cuts a record's value exceeds. */
  static Grouping cut(int records, IntToDoubleFunction value, double... cuts) {
    int[] labels = new int[records];
    for (int i = 0; i < records; i++) {
      double own = value.applyAsDouble(i);
      for (double cut : cuts) {
        labels[i] += own > cut ? 1 : 0;
      }
    }
    return new Grouping(labels, true);
  }
}

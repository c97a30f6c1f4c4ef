package org.corrcal.likelihood.mixture;

/** A number for each person, or for each node. A part stores a column once however many terms hold that object. */
@FunctionalInterface
public interface Column {
  Column ONE = index -> 1;

  double at(int index);

  static Column of(double[] values) {
    return index -> values[index];
  }
}

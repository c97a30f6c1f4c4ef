package org.corrcal.rows;

/** A column that is worked out as it is read, and so takes no memory. Several threads may read it at once. */
@FunctionalInterface
public interface ComputedColumn {
  /** Writes the values of {@code count} of the {@code chosen} rows, or of all rows if null, from the given place. */
  void read(int[] chosen, int from, int count, double[] into);

  /** The row at a place among the {@code chosen}. */
  static int row(int[] chosen, int place) {
    return chosen == null ? place : chosen[place];
  }

  /** These values, each times its row's factor. */
  default ComputedColumn times(double[] factors) {
    return (chosen, from, count, into) -> {
      read(chosen, from, count, into);
      for (int i = 0; i < count; i++) {
        into[i] *= factors[row(chosen, from + i)];
      }
    };
  }
}

package org.corrcal.outcome;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Long arrays that each step of a fit takes over from the one before, because garbage makes Java's heap grow. */
final class Buffers {
  private final List<double[]> taken = new ArrayList<>();
  private final List<double[]> free = new ArrayList<>();

  synchronized double[] zeros(int length) {
    double[] array = reused(length);
    taken.add(array);
    return array;
  }

  double[] copy(double[] values) {
    double[] copy = zeros(values.length);
    System.arraycopy(values, 0, copy, 0, values.length);
    return copy;
  }

  /** Takes back every array. Their holders must not read them again. */
  synchronized Buffers recycled() {
    free.addAll(taken);
    taken.clear();
    return this;
  }

  private double[] reused(int length) {
    for (int i = 0; i < free.size(); i++) {
      if (free.get(i).length == length) {
        Arrays.fill(free.get(i), 0);
        return free.remove(i);
      }
    }
    return new double[length];
  }
}

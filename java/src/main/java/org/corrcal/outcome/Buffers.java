package org.corrcal.outcome;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Long arrays on loan, which each step of a fit takes over from the one before: garbage makes Java's heap grow. */
final class Buffers {
  private final Pool pool;
  private final List<double[]> taken = new ArrayList<>();

  Buffers(Pool pool) {
    this.pool = pool;
  }

  double[] zeros(int length) {
    double[] array = pool.take(length);
    if (array == null) {
      array = new double[length];
    } else {
      Arrays.fill(array, 0);
    }
    synchronized (taken) {
      taken.add(array);
    }
    return array;
  }

  double[] copy(double[] values) {
    double[] copy = zeros(values.length);
    System.arraycopy(values, 0, copy, 0, values.length);
    return copy;
  }

  /** Gives back every array. Their holders must not read them again. */
  void release() {
    pool.put(taken);
    taken.clear();
  }

  /** The arrays that nobody holds. Any thread may use it. */
  static final class Pool {
    private final List<double[]> free = new ArrayList<>();

    private synchronized double[] take(int length) {
      for (int i = free.size() - 1; i >= 0; i--) {
        if (free.get(i).length == length) {
          return free.remove(i);
        }
      }
      return null;
    }

    private synchronized void put(List<double[]> arrays) {
      free.addAll(arrays);
    }
  }
}

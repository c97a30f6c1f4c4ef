package org.corrcal.moments;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.corrcal.algebra.Dense;
import org.corrcal.rows.Layer;
import org.ejml.data.DMatrixRMaj;

/** Takes a few people out of moments that have been summed, at the cost of those people's rows alone. */
final class Deletion {
  final Moments whole;
  private final int[] people;
  /** The sampling strata without these people, or null. */
  private final Strata strata;

  Deletion(Moments whole, int[] people, Strata strata) {
    this.whole = whole;
    this.people = people;
    this.strata = strata;
  }

  DMatrixRMaj sums(Layer layer) {
    DMatrixRMaj sums = whole.of(layer).value();
    Layer deleted = layer.at(Arrays.stream(people).flatMap(person -> rowsOf(layer, person)).toArray());
    double[] factors = Dense.filled(deleted.size(), 1);
    if (strata != null && layer.isSecondPhase()) {
      // Those who are left in a stratum now stand for more people, or for fewer.
      boolean[] rescaled = new boolean[strata.count()];
      for (int person : people) {
        int stratum = strata.of(person);
        if (!rescaled[stratum]) {
          rescaled[stratum] = true;
          sums = Dense.add(sums, growth(person) - 1, whole.sum(layer, stratum));
        }
      }
      Arrays.setAll(factors, row -> growth(deleted.person(row)));
    }
    return factors.length == 0 ? sums : Dense.add(sums, -1, whole.sum(deleted.reweighted(factors)));
  }

  /** Zeroes the weights of these people's rows, among those from {@code from} on. */
  void blank(Layer layer, int from, int count, double[] weights) {
    for (int i = 0; i < count; i++) {
      if (Arrays.binarySearch(people, layer.person(from + i)) >= 0) {
        weights[i] = 0;
      }
    }
  }

  private double growth(int person) {
    return strata.expansion(person) / whole.strata().expansion(person);
  }

  private static IntStream rowsOf(Layer layer, int person) {
    return IntStream.range(layer.firstRowFrom(person), layer.firstRowFrom(person + 1));
  }
}

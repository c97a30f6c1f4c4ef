package org.corrcal.selection;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.corrcal.algebra.Dense;
import org.corrcal.core.Indices;

/** Arrays with a value for each record. */
final class Values {
  private Values() {}

  static double[] of(int count, IntToDoubleFunction value) {
    double[] values = new double[count];
    Arrays.setAll(values, value);
    return values;
  }

  static double[] squares(double[] values) {
    return of(values.length, i -> values[i] * values[i]);
  }

  static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  static double mean(double[] values, double[] weights) {
    return Dense.dot(values, weights) / sum(weights);
  }

  /** The weighted mean for each label from 0. */
  static double[] means(double[] values, double[] weights, int[] labels) {
    double[] means = new double[Indices.count(labels)];
    double[] totals = new double[means.length];
    for (int i = 0; i < values.length; i++) {
      means[labels[i]] += weights[i] * values[i];
      totals[labels[i]] += weights[i];
    }
    Arrays.setAll(means, label -> totals[label] > 0 ? means[label] / totals[label] : 0);
    return means;
  }
}

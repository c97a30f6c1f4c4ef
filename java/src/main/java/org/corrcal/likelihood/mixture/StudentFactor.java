package org.corrcal.likelihood.mixture;

import java.util.Arrays;

/** Independent readings, each t with 5 degrees of freedom about one centre. Its density needs no logarithm. */
public final class StudentFactor extends Factor {
  /** The variance at scale 1. */
  public static final double VARIANCE = 5.0 / 3;
  private static final double LOG_PEAK = Math.log(8 / (3 * Math.PI * Math.sqrt(5)));

  /**
   * A person's first {@code count} readings are used. The others must be finite.
   */
  public StudentFactor(Column[] readings, Column count, Predictor centre, Predictor logScale) {
    super(withCount(readings, count), centre, logScale);
  }

  /** Each reading, and then for each an indicator that it is used. */
  private static Column[] withCount(Column[] readings, Column count) {
    Column[] data = Arrays.copyOf(readings, 2 * readings.length);
    for (int j = 0; j < readings.length; j++) {
      int occasion = j;
      data[readings.length + j] = person -> occasion < count.at(person) ? 1 : 0;
    }
    return data;
  }

  @Override
  boolean multiplies() {
    return true;
  }

  @Override
  void prepare(Cell cell) {
    for (int i = 0; i < cell.size; i++) {
      cell.spare[0][i] = Math.exp(-cell.values[1][i]);
      for (int j = data.length / 2; j < data.length; j++) {
        cell.constant[i] += cell.data[j][i] * (LOG_PEAK - cell.values[1][i]);
      }
    }
  }

  @Override
  void weigh(Cell cell) {
    int n = cell.size;
    double[] inverse = cell.spare[0];
    double[] residual = cell.spare[1];
    double[] share = cell.spare[2];
    for (int c = 0; c < 2; c++) {
      if (cell.wanted[c]) {
        Arrays.fill(cell.first[c], 0, n, 0);
        Arrays.fill(cell.second[c], 0, n, 0);
        Arrays.fill(cell.second[2 * c], 0, n, 0);
      }
    }
    for (int j = 0; j < data.length / 2; j++) {
      double[] used = cell.data[data.length / 2 + j];
      NormalFactor.standardise(cell.data[j], cell.values[0], inverse, residual, n);
      Vectors.multiply(residual, used, residual, n);
      discount(residual, share, cell.weight, n);
      if (cell.wanted[0] || cell.wanted[1]) {
        addDerivatives(cell, used);
      }
    }
  }

  private static void discount(double[] residual, double[] share, double[] weight, int n) {
    for (int i = 0; i < n; i++) {
      double q = 1 / (1 + 0.2 * residual[i] * residual[i]);
      share[i] = q;
      weight[i] *= q * q * q;
    }
  }

  private static void addDerivatives(Cell cell, double[] used) {
    int n = cell.size;
    double[] inverse = cell.spare[0];
    double[] residual = cell.spare[1];
    double[] share = cell.spare[2];
    double[] pull = cell.spare[3];
    double[] mixed = cell.spare[4];
    pulls(residual, share, pull, mixed, n);
    if (cell.wanted[1]) {
      Vectors.addProduct(1, residual, pull, cell.first[1], n);
      Vectors.addMultiple(-1, used, cell.first[1], n);
      Vectors.addProduct(-1, residual, mixed, cell.second[2], n);
    }
    if (cell.wanted[0]) {
      Vectors.addProduct(1, inverse, pull, cell.first[0], n);
      Vectors.addProduct(-1, inverse, mixed, cell.second[1], n);
      for (int i = 0; i < n; i++) {
        cell.second[0][i] -= 1.2 * share[i] * (2 * share[i] - 1) * inverse[i] * inverse[i] * used[i];
      }
    }
  }

  /** Minus the derivative of the log density by the residual e, and the derivative of e times that. */
  private static void pulls(double[] residual, double[] share, double[] pull, double[] mixed, int n) {
    for (int i = 0; i < n; i++) {
      double value = 1.2 * residual[i] * share[i];
      pull[i] = value;
      mixed[i] = 2 * value * share[i];
    }
  }
}

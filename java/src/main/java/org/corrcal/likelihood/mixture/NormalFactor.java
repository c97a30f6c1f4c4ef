package org.corrcal.likelihood.mixture;

/** A normal response. The logarithm of its standard deviation must be the same at every node. */
public final class NormalFactor extends Factor {
  private static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

  public NormalFactor(Column response, Predictor mean, Predictor logScale) {
    super(new Column[] {response}, mean, logScale);
  }

  @Override
  void prepare(Cell cell) {
    for (int i = 0; i < cell.size; i++) {
      cell.spare[0][i] = Math.exp(-cell.values[1][i]);
      cell.constant[i] -= cell.values[1][i] + LOG_ROOT_TWO_PI;
    }
  }

  @Override
  void weigh(Cell cell) {
    int n = cell.size;
    double[] inverse = cell.spare[0];
    double[] residual = cell.spare[1];
    standardise(cell.data[0], cell.values[0], inverse, residual, n);
    Vectors.addProduct(-0.5, residual, residual, cell.logWeight, n);
    if (cell.wanted[0]) {
      Vectors.multiply(residual, inverse, cell.first[0], n);
      Vectors.scale(-1, inverse, cell.second[0], n);
      Vectors.multiply(cell.second[0], inverse, cell.second[0], n);
      Vectors.scale(-2, cell.first[0], cell.second[1], n);
    }
    if (cell.wanted[1]) {
      byScale(residual, cell.first[1], cell.second[2], n);
    }
  }

  static void standardise(double[] response, double[] mean, double[] inverse, double[] residual, int n) {
    for (int i = 0; i < n; i++) {
      residual[i] = (response[i] - mean[i]) * inverse[i];
    }
  }

  private static void byScale(double[] residual, double[] first, double[] second, int n) {
    for (int i = 0; i < n; i++) {
      double square = residual[i] * residual[i];
      first[i] = square - 1;
      second[i] = -2 * square;
    }
  }
}

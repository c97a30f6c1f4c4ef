package org.corrcal.likelihood.mixture;

import java.util.Arrays;

/** A count of events whose mean is a rate times an exposure time: 1, or the cumulative hazard of a {@link Baseline}. */
public final class RateFactor extends Factor {
  public RateFactor(Column events, Predictor logRate, Predictor time) {
    super(new Column[] {events}, logRate, time);
  }

  @Override
  void weigh(Cell cell) {
    int n = cell.size;
    double[] rate = cell.spare[0];
    double[] mean = cell.spare[1];
    System.arraycopy(cell.values[0], 0, rate, 0, n);
    Vectors.exp(rate, n);
    Vectors.multiply(rate, cell.values[1], mean, n);
    Vectors.addProduct(1, cell.data[0], cell.values[0], cell.logWeight, n);
    Vectors.addMultiple(-1, mean, cell.logWeight, n);
    if (cell.wanted[0]) {
      Vectors.scale(-1, mean, cell.second[0], n);
      System.arraycopy(cell.data[0], 0, cell.first[0], 0, n);
      Vectors.addMultiple(-1, mean, cell.first[0], n);
    }
    if (cell.wanted[1]) {
      Vectors.scale(-1, rate, cell.first[1], n);
      System.arraycopy(cell.first[1], 0, cell.second[1], 0, n);
      Arrays.fill(cell.second[2], 0, n, 0);
    }
  }
}

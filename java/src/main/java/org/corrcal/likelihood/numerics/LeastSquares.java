package org.corrcal.likelihood.numerics;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.corrcal.core.Indices;
import org.corrcal.likelihood.mixture.Column;
import org.corrcal.likelihood.mixture.Vectors;

/** Weighted regressions on some columns and a constant, among some people. A dependent column gets slope zero. */
public final class LeastSquares {
  private static final double DEPENDENT = 1e-9;
  private static final int BLOCK = 512;

  private final double[][] columns;
  private final int[] people;
  private final double[] shares;
  private final double[] means;
  /** The Cholesky factor of the columns' covariance, with a zero diagonal for dependent columns. */
  private final double[][] root;

  public LeastSquares(double[][] columns, int[] people, double[] weights) {
    this.columns = columns;
    this.people = people;
    shares = Indices.pick(weights, people);
    double total = Arrays.stream(shares).sum();
    Arrays.setAll(shares, i -> shares[i] / total);
    means = Arrays.stream(columns).mapToDouble(column -> mean(Column.of(column))).toArray();
    root = covariance();
    for (int j = 0; j < columns.length; j++) {
      double variance = root[j][j];
      for (int l = 0; l < j; l++) {
        root[j][l] = root[l][l] == 0 ? 0 : (root[j][l] - Vectors.dot(root[j], root[l], l)) / root[l][l];
      }
      double left = variance - Vectors.dot(root[j], root[j], j);
      root[j][j] = left > DEPENDENT * variance && left > 1e-24 * means[j] * means[j] ? Math.sqrt(left) : 0;
    }
  }

  /** The rank of the first so many columns. */
  public int rank(int first) {
    return (int) IntStream.range(0, first).filter(j -> root[j][j] > 0).count();
  }

  private double[][] covariance() {
    double[][] sums = new double[columns.length][columns.length];
    double[][] block = new double[columns.length][BLOCK];
    double[] roots = Arrays.stream(shares).map(Math::sqrt).toArray();
    for (int from = 0; from < people.length; from += BLOCK) {
      int size = Math.min(BLOCK, people.length - from);
      for (int j = 0; j < columns.length; j++) {
        for (int i = 0; i < size; i++) {
          block[j][i] = (columns[j][people[from + i]] - means[j]) * roots[from + i];
        }
        for (int l = 0; l <= j; l++) {
          sums[j][l] += Vectors.dot(block[j], block[l], size);
        }
      }
    }
    return sums;
  }

  public double mean(Column column) {
    double sum = 0;
    for (int i = 0; i < people.length; i++) {
      sum += shares[i] * column.at(people[i]);
    }
    return sum;
  }

  /** The slopes, and then the intercept. */
  public double[] fit(Column response) {
    int count = columns.length;
    double mean = mean(response);
    double[] weighted = new double[people.length];
    Arrays.setAll(weighted, i -> shares[i] * (response.at(people[i]) - mean));
    double[] line = new double[count + 1];
    for (int j = 0; j < count; j++) {
      double covariance = 0;
      for (int i = 0; i < people.length; i++) {
        covariance += weighted[i] * (columns[j][people[i]] - means[j]);
      }
      line[j] = root[j][j] == 0 ? 0 : (covariance - Vectors.dot(root[j], line, j)) / root[j][j];
    }
    for (int j = count - 1; j >= 0; j--) {
      for (int l = j + 1; l < count; l++) {
        line[j] -= root[l][j] * line[l];
      }
      line[j] = root[j][j] == 0 ? 0 : line[j] / root[j][j];
    }
    line[count] = mean - Vectors.dot(line, means, count);
    return line;
  }

  /** For everyone, not only the people fitted. */
  public double[] predict(double[] line, int everyone) {
    double[] values = new double[everyone];
    Arrays.fill(values, line[columns.length]);
    for (int j = 0; j < columns.length; j++) {
      Vectors.addMultiple(line[j], columns[j], values, everyone);
    }
    return values;
  }

  public Column residuals(Column response, int everyone) {
    double[] fitted = predict(fit(response), everyone);
    return i -> response.at(i) - fitted[i];
  }

  /** Columns with the same span that have mean 0 and variance 1 and are uncorrelated. */
  public double[][] whitened() {
    double[][] white = new double[columns.length][];
    for (int j = 0; j < white.length; j++) {
      if (root[j][j] > 0) {
        double[] column = new double[columns[j].length];
        for (int i = 0; i < column.length; i++) {
          column[i] = (columns[j][i] - means[j]) / root[j][j];
        }
        for (int l = 0; l < j; l++) {
          if (white[l] != null) {
            Vectors.addMultiple(-root[j][l] / root[j][j], white[l], column, column.length);
          }
        }
        white[j] = column;
      }
    }
    return Arrays.stream(white).filter(column -> column != null).toArray(double[][]::new);
  }
}

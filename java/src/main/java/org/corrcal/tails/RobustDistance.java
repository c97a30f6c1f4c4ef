package org.corrcal.tails;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Inverses;
import org.corrcal.algebra.Matrix;
import org.corrcal.algebra.Regression;
import org.corrcal.core.Distributions;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.corrcal.core.Workers;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Blocks;
import org.corrcal.rows.Kernels;
import org.corrcal.rows.Layer;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Mahalanobis distances of the first measure given the exact columns, by a regression and a scatter that the cohort's
 * outliers do not move. Squared distances are counted in units of the 99th percentile that normal data would have.
 */
final class RobustDistance {
  private static final double USUAL = 0.99;
  /** Rows are reweighted by exp(-rate D / 2), at this rate over one more than the number of columns. */
  private static final double RATE = 0.6;
  private static final int ATTEMPTS = 3;
  private static final int MOST_STEPS = 40;
  /** The fit has settled when a step changes no whitened variance by more than this. */
  private static final double SETTLED = 0.02;
  /** By dimension. Finding one takes as long as a small fit. */
  private static final Map<Integer, Double> PERCENTILES = new ConcurrentHashMap<>();

  /** The columns that are judged. */
  final int[] columns;
  /** Takes their residuals to coordinates, in which the distance is the sum of squares. */
  private final DMatrixRMaj whitener;
  /** The same from a whole row, padded to whole tiles. */
  private final double[][] map;
  private final double percentile;
  private final int threads;

  private RobustDistance(Matrix sums, int[] columns, int[] exact, double rate, int threads) {
    this.columns = columns;
    this.threads = threads;
    for (int column : columns) {
      // Called for its check: a column without residuals has no distances.
      Inverses.ofCrossProducts(sums.value(), Indices.concat(exact, column), Layer.COHORT);
    }
    Regression onExact = sums.regress(columns, exact, Layer.COHORT);
    percentile = columns.length == 0 ? 1
        : PERCENTILES.computeIfAbsent(columns.length, count -> Distributions.chiSquareQuantile(USUAL, count));
    // The weights shrink a normal variance by 1 + rate.
    DMatrixRMaj scatter = onExact.residualCovariance().times((1 + rate) * percentile).value();
    // One absurd record can make two columns look collinear, until it has lost its weight.
    scatter = Inverses.isPositiveDefinite(scatter) ? scatter
        : CommonOps_DDRM.diag(CommonOps_DDRM.extractDiag(scatter, null).data);
    whitener = columns.length == 0 ? scatter : Dense.transpose(Inverses.ofUpperFactor(scatter));
    DMatrixRMaj whole = Dense.times(whitener, onExact.residualMap().value());
    map = new double[columns.length][Blocks.padded(whole.numCols)];
    for (int j = 0; j < map.length; j++) {
      System.arraycopy(whole.data, j * whole.numCols, map[j], 0, whole.numCols);
    }
  }

  /** Of those {@code candidates} that have more than two values, since no others can be far out. */
  static RobustDistance of(Layer cohort, Moments moments, int[] candidates, int[] exact) {
    int[] columns = Arrays.stream(candidates).filter(column -> hasManyValues(cohort, column)).toArray();
    RobustDistance plain;
    try {
      plain = new RobustDistance(moments.of(cohort), columns, exact, 0, moments.threads());
    } catch (Fault exactFit) {
      return new RobustDistance(moments.of(cohort), new int[0], new int[] {0}, 0, 1);
    }
    for (int attempt = 0; attempt < ATTEMPTS && columns.length > 0; attempt++) {
      try {
        return plain.reweighted(cohort, moments, exact, Math.scalb(RATE / (1 + columns.length), -attempt));
      } catch (Fault collapsed) {
        // Most rows share a value, such as zero, and the scatter has shrunk onto them. A gentler rate may not.
        continue;
      }
    }
    return plain;
  }

  /** Each row's squared distance. The layer starts with the cohort's columns. */
  double[] squares(Layer layer) {
    double[] squares = new double[layer.size()];
    int step = Math.max(1, Math.min(layer.size(), Blocks.rowsPerBlock(layer.width())));
    int blocks = map.length == 0 ? 0 : (layer.size() + step - 1) / step;
    double[][][] scratch = new double[threads][][];
    Workers.forEach(blocks, blocks < 32 ? 1 : threads, (index, worker) -> {
      scratch[worker] = scratch[worker] == null ? Blocks.allocate(layer.width(), step) : scratch[worker];
      int count = Math.min(step, layer.size() - index * step);
      layer.read(index * step, count, scratch[worker]);
      System.arraycopy(squares(scratch[worker], count), 0, squares, index * step, count);
    });
    return squares;
  }

  /** How many of so many rows would, if normal, lie beyond this squared distance. */
  double expectedBeyond(double square, int rows) {
    return columns.length == 0 ? rows : rows * Distributions.chiSquareTail(square * percentile, columns.length);
  }

  /** The coordinates of a layer's rows, an array for each of the {@link #columns}. */
  double[][] coordinates(Layer layer) {
    double[][] block = Blocks.allocate(layer.width(), layer.size());
    layer.read(0, layer.size(), block);
    return coordinates(block, layer.size());
  }

  /**
   * The side on which each row lies out: twice the place among the {@link #columns} of the one that the others explain
   * least, plus 1 if it is too low.
   */
  int[] sides(double[][] coordinates, int rows) {
    double[][] residuals = standardised(Dense.transpose(whitener), coordinates, rows);
    return Arrays.stream(residuals).mapToInt(row -> farthest(row, -1, 0)).toArray();
  }

  /** For each row, the side of another column that is beyond the 99th percentile by itself, or -1. */
  int[] otherSides(double[][] coordinates, int[] sides) {
    double[][] residuals = standardised(Inverses.of(whitener), coordinates, sides.length);
    return IntStream.range(0, sides.length).map(row -> farthest(residuals[row], sides[row] / 2, 1)).toArray();
  }

  /** These combinations of each row's coordinates, on the coordinates' own scale. */
  private static double[][] standardised(DMatrixRMaj combinations, double[][] coordinates, int rows) {
    DMatrixRMaj squares = Dense.times(combinations, Dense.transpose(combinations));
    double[][] values = new double[rows][coordinates.length];
    for (int j = 0; j < coordinates.length; j++) {
      for (int c = 0; c < coordinates.length; c++) {
        double factor = combinations.get(j, c) / Math.sqrt(squares.get(j, j));
        for (int row = 0; row < rows; row++) {
          values[row][j] += factor * coordinates[c][row];
        }
      }
    }
    return values;
  }

  private static int farthest(double[] residuals, int except, double least) {
    int side = -1;
    double largest = least;
    for (int j = 0; j < residuals.length; j++) {
      if (j != except && Math.abs(residuals[j]) > largest) {
        largest = Math.abs(residuals[j]);
        side = 2 * j + (residuals[j] < 0 ? 1 : 0);
      }
    }
    return side;
  }

  private RobustDistance reweighted(Layer cohort, Moments moments, int[] exact, double rate) {
    RobustDistance current = this;
    for (int step = 0; step < MOST_STEPS; step++) {
      RobustDistance last = current;
      current = new RobustDistance(new Matrix(last.weightedSums(cohort, moments, rate)), columns, exact, rate, threads);
      DMatrixRMaj ratio = Dense.times(current.whitener, Inverses.of(last.whitener));
      DMatrixRMaj change = Dense.add(Dense.times(ratio, Dense.transpose(ratio)), -1,
          CommonOps_DDRM.identity(columns.length));
      if (CommonOps_DDRM.elementMaxAbs(change) < SETTLED) {
        return current;
      }
    }
    throw new Fault("convergence", "The scatter did not settle.");
  }

  private DMatrixRMaj weightedSums(Layer cohort, Moments moments, double rate) {
    return Blocks.crossProducts(cohort.size(), cohort.width(), threads, (from, count, block, weights, worker) -> {
      cohort.read(from, count, block);
      moments.readWeights(cohort, from, count, weights);
      double[] squares = squares(block, count);
      for (int i = 0; i < count; i++) {
        weights[i] *= Math.exp(-rate / 2 * percentile * squares[i]);
      }
    });
  }

  private double[] squares(double[][] block, int count) {
    double[] squares = new double[count];
    for (double[] coordinate : coordinates(block, count)) {
      for (int i = 0; i < count; i++) {
        squares[i] += coordinate[i] * coordinate[i];
      }
    }
    return squares;
  }

  private double[][] coordinates(double[][] block, int count) {
    double[][] coordinates = new double[map.length][count];
    for (int j = 0; j < map.length; j++) {
      Kernels.addCombination(block, map[j], block[0], count, coordinates[j]);
    }
    return coordinates;
  }

  private static boolean hasManyValues(Layer layer, int column) {
    double[] block = new double[Math.min(layer.size(), Blocks.rowsPerBlock(1))];
    double first = Double.NaN;
    double second = Double.NaN;
    for (int from = 0; from < layer.size(); from += block.length) {
      int count = Math.min(block.length, layer.size() - from);
      layer.readColumn(column, from, count, block);
      first = from == 0 ? block[0] : first;
      for (int i = 0; i < count; i++) {
        if (block[i] != first && block[i] != second) {
          if (!Double.isNaN(second)) {
            return true;
          }
          second = block[i];
        }
      }
    }
    return false;
  }
}

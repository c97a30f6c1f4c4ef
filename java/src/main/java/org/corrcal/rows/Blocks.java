package org.corrcal.rows;

import java.util.List;
import org.corrcal.core.Workers;
import org.ejml.data.DMatrixRMaj;

/** Cuts rows into cache-sized blocks by the data's shape alone, so sums have the same bits on any number of threads. */
public final class Blocks {
  /** Fewer numbers than this are not worth a thread. */
  private static final int LEAST_CHUNK = 65_536;
  private static final int MOST_CHUNKS = 64;
  /** The partial sums of all chunks hold at most this many numbers. */
  private static final int PARTIAL_SUMS = 1 << 22;

  /** Fills {@code block} and {@code weights} with rows {@code from} to {@code from + count - 1}. */
  @FunctionalInterface
  public interface Reader {
    void read(int from, int count, double[][] block, double[] weights, int worker);
  }

  /** Adds a block's rows to the upper triangle of each of {@code sums}. The block and weights are scratch space. */
  @FunctionalInterface
  private interface Adder {
    void add(int from, int count, double[][] block, double[] weights, int worker, double[][][] sums);
  }

  private Blocks() {}

  public static int rowsPerBlock(int width) {
    return width <= 64 ? 512 : 256;
  }

  /** Room for a block, with zero columns up to a whole number of the kernels' tiles. */
  public static double[][] allocate(int width, int rows) {
    return new double[padded(width)][rows];
  }

  public static int padded(int width) {
    return (width + Kernels.TILE - 1) / Kernels.TILE * Kernels.TILE;
  }

  /** The weighted cross-products of whole columns. */
  public static DMatrixRMaj crossProducts(double[][] columns, double[] weights) {
    return crossProducts(weights.length, columns.length, 1, (from, count, block, blockWeights, worker) -> {
      System.arraycopy(weights, from, blockWeights, 0, count);
      for (int j = 0; j < columns.length; j++) {
        System.arraycopy(columns[j], from, block[j], 0, count);
      }
    });
  }

  /** The weighted sum of v v' over the rows v that {@code reader} gives. */
  public static DMatrixRMaj crossProducts(int rows, int width, int threads, Reader reader) {
    if (width == 0) {
      return new DMatrixRMaj(0, 0);
    }
    return sumBlocks(rows, width, 1, threads, (from, count, block, weights, worker, sums) -> {
      reader.read(from, count, block, weights, worker);
      Kernels.addCrossProducts(block, weights, count, sums[0]);
    })[0];
  }

  /** A layer's cross-products under each of several weightings, in one pass over its rows. */
  public static DMatrixRMaj[] crossProducts(Layer layer, List<? extends RowWeights> weightings, int threads) {
    int sets = weightings.size();
    return sumBlocks(layer.size(), layer.width(), sets, threads, (from, count, block, weights, worker, sums) -> {
      layer.read(from, count, block);
      for (int set = 0; set < sets; set++) {
        weightings.get(set).readWeights(layer, from, count, weights);
        Kernels.addMoments(block, weights, count, sums[set]);
      }
    });
  }

  private static DMatrixRMaj[] sumBlocks(int rows, int width, int sets, int threads, Adder adder) {
    int most = Math.max(2, Math.min(MOST_CHUNKS, PARTIAL_SUMS / Math.max(1, width * width)));
    int chunks = Math.max(1, Math.min(most, (int) ((long) rows * width / LEAST_CHUNK)));
    int step = Math.min(rows, rowsPerBlock(width));
    double[][][][] partial = new double[chunks][][][];
    double[][][] blocks = new double[threads][][];
    double[][] weights = new double[threads][];
    Workers.forEach(chunks, threads, (chunk, worker) -> {
      if (blocks[worker] == null) {
        blocks[worker] = allocate(width, step);
        weights[worker] = new double[step];
      }
      partial[chunk] = new double[sets][padded(width)][padded(width)];
      int end = (int) ((long) rows * (chunk + 1) / chunks);
      for (int from = (int) ((long) rows * chunk / chunks); from < end; from += step) {
        adder.add(from, Math.min(step, end - from), blocks[worker], weights[worker], worker, partial[chunk]);
      }
    });
    DMatrixRMaj[] totals = new DMatrixRMaj[sets];
    for (int set = 0; set < sets; set++) {
      totals[set] = new DMatrixRMaj(width, width);
      for (double[][][] part : partial) {
        addSymmetric(part[set], totals[set]);
      }
    }
    return totals;
  }

  private static void addSymmetric(double[][] upper, DMatrixRMaj total) {
    int width = total.numRows;
    for (int i = 0; i < width; i++) {
      for (int j = 0; j < width; j++) {
        total.data[i * width + j] += upper[Math.min(i, j)][Math.max(i, j)];
      }
    }
  }
}

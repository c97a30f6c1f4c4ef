package org.corrcal.outcome;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Inverses;
import org.corrcal.core.Indices;
import org.corrcal.core.Workers;
import org.corrcal.rows.Blocks;
import org.corrcal.rows.ComputedColumn;
import org.corrcal.rows.Kernels;
import org.corrcal.rows.Layer;
import org.ejml.data.DMatrixRMaj;

/** An {@link OutcomeModel} at given coefficients and weights. Values by row are for a weight of 1. */
public abstract class Evaluation extends Equations {
  /** Along a step the likelihood may end up falling, but no faster than this share of its first rise. */
  private static final double OVERSHOOT = 0.25;
  private static final double[] ONES = Dense.filled(Blocks.rowsPerBlock(1), 1);

  /** Read-only: it may be the study's own array. */
  public final double[] weights;
  final int threads;

  Evaluation(double[] coefficients, double[] weights, int threads) {
    super(coefficients);
    this.weights = weights;
    this.threads = threads;
  }

  /** Each row's outcome less what the model expects. Read-only. */
  public abstract double[] residuals();

  /** For each coefficient, the derivative of {@link #total} by each row's weight. */
  public final Stream<ComputedColumn> scores() {
    return IntStream.range(0, coefficients.length).mapToObj(this::score);
  }

  /** The scores of the given rows, or of all if null, in new arrays. */
  public final double[][] scores(int[] rows) {
    int count = rows == null ? weights.length : rows.length;
    ComputedColumn[] formulas = new ComputedColumn[coefficients.length];
    Arrays.setAll(formulas, this::score);
    double[][] scores = new double[formulas.length][count];
    Workers.forEach(scores.length, threadsFor(count), (j, worker) -> formulas[j].read(rows, 0, count, scores[j]));
    return scores;
  }

  abstract ComputedColumn score(int column);

  /**
   * Working rows: with their weights, their totals are minus the derivative of the score by each row's linear
   * predictor, and their cross-products are each row's part of the information.
   *
   * @param weighted the model's rows, under the weights of this evaluation
   */
  public abstract Layer working(Layer weighted);

  /** By what share the slopes shrink for each unit of variance that is left out of the linear predictor. */
  public abstract double shrinkage();

  @Override
  protected final DMatrixRMaj inverse(String stage) {
    return Inverses.ofCrossProducts(information(), Indices.range(0, coefficients.length), stage);
  }

  @Override
  protected final boolean isOvershot(double[] step, Equations reached) {
    return !(Dense.dot(reached.total(), step) >= -OVERSHOOT * Dense.dot(total(), step));
  }

  /** Writes a block's linear predictors, the offsets included. */
  static void predict(double[][] block, double[] coefficients, double[] offsets, int from, int count, double[] into) {
    if (offsets == null) {
      Arrays.fill(into, 0, count, 0);
    } else {
      System.arraycopy(offsets, from, into, 0, count);
    }
    Kernels.addCombination(block, Arrays.copyOf(coefficients, Blocks.padded(coefficients.length)), ONES, count, into);
  }

  /** Fills {@code all} with the linear predictors of all the rows, and returns it. */
  final double[] predictors(Layer rows, double[] offsets, double[] all) {
    int step = Math.min(all.length, Blocks.rowsPerBlock(rows.width()));
    double[][][] blocks = new double[threads][][];
    double[][] parts = new double[threads][step];
    Workers.forEach((all.length + step - 1) / step, threadsFor(all.length), (index, worker) -> {
      if (blocks[worker] == null) {
        blocks[worker] = Blocks.allocate(rows.width(), step);
      }
      int from = index * step;
      int count = Math.min(step, all.length - from);
      rows.read(from, count, blocks[worker]);
      predict(blocks[worker], coefficients, offsets, from, count, parts[worker]);
      System.arraycopy(parts[worker], 0, all, from, count);
    });
    return all;
  }

  /** Few rows are not worth a thread. */
  final int threadsFor(int rows) {
    return rows < 16_384 ? 1 : threads;
  }
}

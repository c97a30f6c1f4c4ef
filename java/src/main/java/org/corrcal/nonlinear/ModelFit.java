package org.corrcal.nonlinear;

import java.util.Arrays;
import java.util.function.Function;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Matrix;
import org.corrcal.core.Indices;
import org.corrcal.moments.Moments;
import org.corrcal.outcome.Equations;
import org.corrcal.outcome.Evaluation;
import org.corrcal.outcome.OutcomeModel;
import org.corrcal.rows.Blocks;
import org.corrcal.rows.Layer;
import org.ejml.data.DMatrixRMaj;

/** An outcome model fitted to weighted rows. A method with an earlier stage extends it, to say how totals change. */
class ModelFit implements Solution {
  final Layer rows;
  final Evaluation fit;

  /** {@code rows} are the model's, with any further weights. {@code start} may be null. */
  ModelFit(OutcomeModel model, Layer rows, Moments moments, double[] start) {
    this.rows = rows;
    fit = model.fit(moments.sharedWeights(rows), start, moments.threads());
  }

  @Override
  public final Equations root() {
    return fit;
  }

  @Override
  public Function<Moments, Matrix> score() {
    return plainTotals(rows.with(fit.scores()));
  }

  @Override
  public final Layer working() {
    return fit.working(rows);
  }

  /** The weighted totals of these values of the rows, which are zero under the fit's own moments. */
  Function<Moments, Matrix> total(double[][] values) {
    return plainTotals(rows.with(values));
  }

  /** The change in the totals of slope times linear predictor that is not due to the coefficients. */
  Function<Moments, Matrix> drift(Layer slopes) {
    return moments -> Matrix.zeros(slopes.width(), 1);
  }

  private static Function<Moments, Matrix> plainTotals(Layer layer) {
    return moments -> totals(moments.of(layer));
  }

  /** The totals of a layer's columns, from its cross-products. */
  static Matrix totals(Matrix sums) {
    return sums.pick(Indices.range(1, sums.rows()), new int[] {0});
  }

  /** The products of two layers' columns, row by row, under the weights of the first. */
  static Matrix products(Layer left, Layer right, Moments moments) {
    int width = left.width() + right.width();
    int threads = moments.threads();
    DMatrixRMaj sums = Blocks.crossProducts(left.size(), width, threads, (from, count, block, into, worker) -> {
      left.read(from, count, block);
      right.read(from, count, Arrays.copyOfRange(block, left.width(), width));
      moments.readWeights(left, from, count, into);
    });
    return new Matrix(Dense.pick(sums, Indices.range(0, left.width()), Indices.range(left.width(), width)));
  }
}

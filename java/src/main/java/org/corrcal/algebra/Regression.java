package org.corrcal.algebra;

import org.corrcal.core.Indices;
import org.ejml.data.DMatrixRMaj;

/** Least squares of some columns on others, from their cross-products alone. */
public final class Regression {
  private final Matrix sums;
  private final int[] responses;
  private final int[] predictors;
  private final DMatrixRMaj inverse;
  private final DMatrixRMaj slopes;
  /** Its transpose takes a row of data to the residuals. */
  private final DMatrixRMaj residualiser;

  Regression(Matrix sums, int[] responses, int[] predictors, String stage) {
    this.sums = sums;
    this.responses = responses;
    this.predictors = predictors;
    inverse = Inverses.ofCrossProducts(sums.value(), predictors, stage);
    slopes = Dense.times(inverse, Dense.pick(sums.value(), predictors, responses));
    int[] each = Indices.range(0, responses.length);
    residualiser = Dense.embed(Dense.scale(-1, slopes), sums.rows(), each.length, predictors, each);
    for (int j : each) {
      residualiser.add(responses[j], j, 1);
    }
  }

  /** A row for each predictor and a column for each response. */
  public Matrix coefficients() {
    return new Matrix(slopes, new Paths.Between(1, inverse, sums.pickRows(predictors), residualiser));
  }

  /** The map from a row of data to its residuals. */
  public Matrix residualMap() {
    return Matrix.selector(responses, sums.rows())
        .minus(coefficients().transpose().embedColumns(sums.rows(), predictors));
  }

  /** The covariance of the residuals, divided by the sum of the weights. */
  public Matrix residualCovariance() {
    DMatrixRMaj map = Dense.transpose(residualiser);
    DMatrixRMaj squares = Dense.times(Dense.times(map, sums.value()), residualiser);
    // Least squares is stationary in its coefficients, so their change contributes nothing.
    return new Matrix(squares, new Paths.Between(1, map, sums, residualiser)).over(sums.total());
  }
}

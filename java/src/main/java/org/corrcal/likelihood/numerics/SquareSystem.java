package org.corrcal.likelihood.numerics;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The inverse of a matrix that is nearly symmetric, found after scaling its diagonal to 1. */
public final class SquareSystem {
  private static final double LARGEST_INVERSE = 1e12;

  private final double[] scales;
  private final DMatrixRMaj inverse;
  private final boolean singular;

  public SquareSystem(double[][] matrix) {
    scales = new double[matrix.length];
    Arrays.setAll(scales, j -> 1 / Math.sqrt(Math.abs(matrix[j][j])));
    inverse = new DMatrixRMaj(matrix);
    CommonOps_DDRM.multRows(scales, inverse);
    CommonOps_DDRM.multCols(inverse, scales);
    singular = !CommonOps_DDRM.invert(inverse)
        || !Arrays.stream(inverse.data).allMatch(value -> Math.abs(value) < LARGEST_INVERSE);
    CommonOps_DDRM.multRows(scales, inverse);
    CommonOps_DDRM.multCols(inverse, scales);
  }

  public boolean isSingular() {
    return singular;
  }

  public double[] solve(double[] right) {
    return CommonOps_DDRM.mult(inverse, DMatrixRMaj.wrap(right.length, 1, right), null).data;
  }

  public double[] solveTransposed(double[] right) {
    return CommonOps_DDRM.multTransA(inverse, DMatrixRMaj.wrap(right.length, 1, right), null).data;
  }

  /** Of a solution, in the scaled units. */
  public double length(double[] solution) {
    double sum = 0;
    for (int j = 0; j < scales.length; j++) {
      sum += solution[j] * solution[j] / (scales[j] * scales[j]);
    }
    return Math.sqrt(sum);
  }
}

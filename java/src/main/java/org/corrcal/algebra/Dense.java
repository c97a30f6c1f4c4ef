package org.corrcal.algebra;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Plain arithmetic that accepts empty matrices. Only {@link #column} and {@link #multiply} share an array. */
public final class Dense {
  private Dense() {}

  public static DMatrixRMaj times(DMatrixRMaj a, DMatrixRMaj b) {
    if (a.numCols != b.numRows) {
      throw new IllegalArgumentException("Cannot multiply: " + a.numCols + " columns against " + b.numRows + " rows.");
    }
    DMatrixRMaj product = new DMatrixRMaj(a.numRows, b.numCols);
    int width = b.numCols;
    for (int i = 0; i < a.numRows; i++) {
      for (int k = 0; k < a.numCols; k++) {
        double factor = a.data[i * a.numCols + k];
        // Most factors here are near-identity maps; skipping zeros turns their cubic cost into a quadratic one.
        if (factor != 0) {
          for (int j = 0; j < width; j++) {
            product.data[i * width + j] += factor * b.data[k * width + j];
          }
        }
      }
    }
    return product;
  }

  public static DMatrixRMaj transpose(DMatrixRMaj a) {
    return CommonOps_DDRM.transpose(a, null);
  }

  public static DMatrixRMaj scale(double factor, DMatrixRMaj a) {
    DMatrixRMaj scaled = a.copy();
    CommonOps_DDRM.scale(factor, scaled);
    return scaled;
  }

  /** a + factor * b. */
  public static DMatrixRMaj add(DMatrixRMaj a, double factor, DMatrixRMaj b) {
    return CommonOps_DDRM.add(a, factor, b, new DMatrixRMaj(a.numRows, a.numCols));
  }

  public static DMatrixRMaj column(double... values) {
    return DMatrixRMaj.wrap(values.length, 1, values);
  }

  public static DMatrixRMaj pick(DMatrixRMaj a, int[] rows, int[] columns) {
    DMatrixRMaj block = new DMatrixRMaj(rows.length, columns.length);
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < columns.length; j++) {
        block.unsafe_set(i, j, a.unsafe_get(rows[i], columns[j]));
      }
    }
    return block;
  }

  /** A zero matrix of the given shape with {@code block} added at the given rows and columns. */
  public static DMatrixRMaj embed(DMatrixRMaj block, int height, int width, int[] rows, int[] columns) {
    DMatrixRMaj whole = new DMatrixRMaj(height, width);
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < columns.length; j++) {
        whole.data[rows[i] * width + columns[j]] += block.unsafe_get(i, j);
      }
    }
    return whole;
  }

  public static DMatrixRMaj kronecker(DMatrixRMaj a, DMatrixRMaj b) {
    return CommonOps_DDRM.kron(a, b, null);
  }

  public static double[] filled(int length, double value) {
    double[] values = new double[length];
    Arrays.fill(values, value);
    return values;
  }

  /** Multiplies each value by its factor, in place. */
  public static double[] multiply(double[] values, double[] factors) {
    for (int i = 0; i < values.length; i++) {
      values[i] *= factors[i];
    }
    return values;
  }

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  public static boolean isZero(DMatrixRMaj a) {
    for (double value : a.data) {
      if (value != 0) {
        return false;
      }
    }
    return true;
  }
}

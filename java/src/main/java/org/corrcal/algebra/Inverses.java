package org.corrcal.algebra;

import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.ejml.dense.row.linsol.chol.LinearSolverChol_DDRM;

/** Inverses whose success and accuracy do not depend on the units of any column. */
public final class Inverses {
  /** A column is collinear when the others leave less than this share of its square; about five digits survive. */
  private static final double COLLINEAR = 1e-11;
  private static final double PARTNER = 1e-4;
  private static final int MOST_ROOT_STEPS = 50;
  private static final double ROOT_FOUND = 1e-9;

  private Inverses() {}

  /**
   * The inverse of the block of a cross-product matrix at {@code columns}.
   *
   * @throws Fault "collinear", naming the first dependent column and then those it depends on
   */
  public static DMatrixRMaj ofCrossProducts(DMatrixRMaj sums, int[] columns, String stage) {
    DMatrixRMaj block = Dense.pick(sums, columns, columns);
    double[] scales = equilibrate(block);
    DMatrixRMaj inverse = choleskyInverse(block, columns.length);
    if (inverse == null) {
      throw new Fault("collinear", stage, Indices.pick(columns, dependence(block)),
          "Columns are collinear in the " + stage + ".");
    }
    rescale(inverse, scales, scales);
    return inverse;
  }

  /** The inverse of any square matrix, or an "unidentified" fault. */
  public static DMatrixRMaj of(DMatrixRMaj a) {
    DMatrixRMaj inverse = a.copy();
    double[] rowScales = new double[a.numRows];
    double[] ones = Dense.filled(a.numRows, 1);
    for (int i = 0; i < a.numRows; i++) {
      for (int j = 0; j < a.numCols; j++) {
        rowScales[i] = Math.max(rowScales[i], Math.abs(a.unsafe_get(i, j)));
      }
      rowScales[i] = 1 / rowScales[i];
    }
    rescale(inverse, rowScales, ones);
    if (a.numRows > 0 && !(CommonOps_DDRM.invert(inverse) && Double.isFinite(CommonOps_DDRM.elementSum(inverse)))) {
      throw unidentified();
    }
    rescale(inverse, ones, rowScales);
    return inverse;
  }

  /** The inverse of a covariance's upper Cholesky factor, or the identity if it has none. */
  public static DMatrixRMaj ofUpperFactor(DMatrixRMaj covariance) {
    CholeskyDecompositionInner_DDRM cholesky = new CholeskyDecompositionInner_DDRM(false);
    return cholesky.decompose(covariance.copy()) ? of(cholesky.getT()) : CommonOps_DDRM.identity(covariance.numRows);
  }

  /** The principal square root of a matrix with positive eigenvalues, by Denman and Beavers' iteration. */
  public static DMatrixRMaj squareRoot(DMatrixRMaj a) {
    DMatrixRMaj root = a;
    DMatrixRMaj inverse = CommonOps_DDRM.identity(a.numRows);
    double change = 1;
    for (int step = 0; step < MOST_ROOT_STEPS && change > ROOT_FOUND; step++) {
      DMatrixRMaj next = Dense.scale(0.5, Dense.add(root, 1, of(inverse)));
      inverse = Dense.scale(0.5, Dense.add(inverse, 1, of(root)));
      change = CommonOps_DDRM.elementMaxAbs(Dense.add(next, -1, root)) / CommonOps_DDRM.elementMaxAbs(next);
      root = next;
    }
    return root;
  }

  public static Fault unidentified() {
    return new Fault("unidentified", "The measures say nothing about the true value of an exposure.");
  }

  /** Whether the symmetric part of a square matrix is positive definite. */
  public static boolean isPositiveDefinite(DMatrixRMaj a) {
    DMatrixRMaj symmetric = Dense.add(a, 1, Dense.transpose(a));
    equilibrate(symmetric);
    return choleskyInverse(symmetric, a.numRows) != null;
  }

  private static double[] equilibrate(DMatrixRMaj a) {
    double[] scales = new double[a.numRows];
    for (int i = 0; i < scales.length; i++) {
      double diagonal = a.unsafe_get(i, i);
      scales[i] = diagonal > 0 ? 1 / Math.sqrt(diagonal) : 0;
    }
    rescale(a, scales, scales);
    return scales;
  }

  private static void rescale(DMatrixRMaj a, double[] rowScales, double[] columnScales) {
    for (int i = 0; i < a.numRows; i++) {
      for (int j = 0; j < a.numCols; j++) {
        a.data[i * a.numCols + j] *= rowScales[i] * columnScales[j];
      }
    }
  }

  /** The inverse of the leading block of a unit-diagonal matrix, or null if that block is singular. */
  private static DMatrixRMaj choleskyInverse(DMatrixRMaj unit, int size) {
    DMatrixRMaj inverse = new DMatrixRMaj(size, size);
    if (size == 0) {
      return inverse;
    }
    CholeskyDecompositionInner_DDRM cholesky = new CholeskyDecompositionInner_DDRM(true);
    LinearSolverChol_DDRM solver = new LinearSolverChol_DDRM(cholesky);
    int[] leading = Indices.range(0, size);
    if (!solver.setA(Dense.pick(unit, leading, leading))) {
      return null;
    }
    for (int i = 0; i < size; i++) {
      double pivot = cholesky.getT().unsafe_get(i, i);
      if (!(pivot * pivot > COLLINEAR)) {
        return null;
      }
    }
    solver.invert(inverse);
    return inverse;
  }

  private static int[] dependence(DMatrixRMaj unit) {
    int regular = 0;
    int singular = unit.numRows;
    while (singular - regular > 1) {
      int middle = (regular + singular) >>> 1;
      if (choleskyInverse(unit, middle) == null) {
        singular = middle;
      } else {
        regular = middle;
      }
    }
    int[] found = {regular};
    DMatrixRMaj weights =
        Dense.times(choleskyInverse(unit, regular), Dense.pick(unit, Indices.range(0, regular), found));
    for (int i = 0; i < regular; i++) {
      if (Math.abs(weights.get(i)) > PARTNER) {
        found = Indices.concat(found, i);
      }
    }
    return found;
  }
}

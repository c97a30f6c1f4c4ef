package org.corrcal.algebra;

import java.util.Arrays;
import org.corrcal.core.Indices;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * An immutable matrix that remembers how it was made from the moments. An estimator written with these operations
 * gets its exact derivative, and so its influence values and sandwich variance, from {@link Derivative}.
 */
public final class Matrix {
  private static final int[] FIRST = {0};

  private final DMatrixRMaj value;
  private final Path[] paths;

  /** A matrix with its own derivative rules; with none, a constant. */
  public Matrix(DMatrixRMaj value, Path... paths) {
    this.value = value;
    this.paths = paths;
  }

  /** A symmetric matrix to differentiate by. */
  public static Matrix variable(Object key, DMatrixRMaj value) {
    return new Matrix(value, new Paths.Variable(key));
  }

  public static Matrix zeros(int rows, int columns) {
    return new Matrix(new DMatrixRMaj(rows, columns));
  }

  public static Matrix identity(int size) {
    return new Matrix(CommonOps_DDRM.identity(size));
  }

  /** The matrix that picks the given entries out of a vector of the given length. */
  public static Matrix selector(int[] entries, int length) {
    return identity(entries.length).embedColumns(length, entries);
  }

  /** The numbers themselves, which must not be changed. */
  public DMatrixRMaj value() {
    return value;
  }

  public double get(int row, int column) {
    return value.get(row, column);
  }

  /** The entries, row by row. */
  public double[] toArray() {
    return value.data.clone();
  }

  public int rows() {
    return value.numRows;
  }

  public int columns() {
    return value.numCols;
  }

  /** The same numbers, held fixed when differentiating. */
  public Matrix constant() {
    return new Matrix(value);
  }

  public Matrix plus(Matrix other) {
    return add(1, other);
  }

  public Matrix minus(Matrix other) {
    return add(-1, other);
  }

  public Matrix times(double factor) {
    return new Matrix(Dense.scale(factor, value), new Paths.Between(factor, null, this, null));
  }

  public Matrix times(Matrix other) {
    return new Matrix(Dense.times(value, other.value),
        new Paths.Between(1, null, this, other.value), new Paths.Between(1, value, other, null));
  }

  /** The product entry by entry. */
  public Matrix timesEach(Matrix other) {
    Path[] rules = new Path[2 * rows()];
    for (int i = 0; i < rows(); i++) {
      DMatrixRMaj row = new DMatrixRMaj(rows(), rows());
      row.set(i, i, 1);
      rules[2 * i] = new Paths.Between(1, row, this, other.rowAsDiagonal(i));
      rules[2 * i + 1] = new Paths.Between(1, row, other, rowAsDiagonal(i));
    }
    return new Matrix(CommonOps_DDRM.elementMult(value, other.value, null), rules);
  }

  /** Each entry of this column times the exponential of the other's. It may be long, if never differentiated. */
  public Matrix timesExp(Matrix logs) {
    double[] factors = Arrays.stream(logs.value.data).map(Math::exp).toArray();
    double[] products = Dense.multiply(toArray(), factors);
    return new Matrix(Dense.column(products), (into, left, right, transposed) -> {
      new Paths.Between(1, CommonOps_DDRM.diag(factors), this, null).pull(into, left, right, transposed);
      new Paths.Between(1, CommonOps_DDRM.diag(products), logs, null).pull(into, left, right, transposed);
    });
  }

  /** Multiplication by a 1 x 1 matrix. */
  public Matrix scaledBy(Matrix scalar) {
    return new Matrix(Dense.scale(scalar.get(0, 0), value), new Paths.Between(scalar.get(0, 0), null, this, null),
        new Paths.Along(value, scalar));
  }

  /** Division by a 1 x 1 matrix. */
  public Matrix over(Matrix scalar) {
    double reciprocal = 1 / scalar.get(0, 0);
    DMatrixRMaj quotient = Dense.scale(reciprocal, value);
    return new Matrix(quotient, new Paths.Between(reciprocal, null, this, null),
        new Paths.Along(Dense.scale(-reciprocal, quotient), scalar));
  }

  /** f(x) of a 1 x 1 matrix, given the value and the slope of f there. */
  public Matrix mapped(double result, double slope) {
    return new Matrix(Dense.column(result), new Paths.Between(slope, null, this, null));
  }

  public Matrix transpose() {
    return new Matrix(Dense.transpose(value), new Paths.Transposed(this));
  }

  /** The solution X of this * X = other. */
  public Matrix solve(Matrix other) {
    DMatrixRMaj inverse = Inverses.of(value);
    DMatrixRMaj solution = Dense.times(inverse, other.value);
    return new Matrix(solution,
        new Paths.Between(1, inverse, other, null), new Paths.Between(-1, inverse, this, solution));
  }

  /** The cross-products of map * v, when this holds those of v. */
  public Matrix transformedBy(Matrix map) {
    return map.times(map.times(this).transpose());
  }

  public Matrix pick(int[] rows, int[] columns) {
    return new Matrix(Dense.pick(value, rows, columns), new Paths.Block(this, rows, columns, false));
  }

  public Matrix pickRows(int... rows) {
    return pick(rows, Indices.range(0, columns()));
  }

  public Matrix pickColumns(int... columns) {
    return pick(Indices.range(0, rows()), columns);
  }

  public Matrix entry(int row, int column) {
    return pick(new int[] {row}, new int[] {column});
  }

  /** A larger matrix, zero but for this one at the given rows and columns. */
  public Matrix embed(int height, int width, int[] rows, int[] columns) {
    return new Matrix(Dense.embed(value, height, width, rows, columns), new Paths.Block(this, rows, columns, true));
  }

  public Matrix embedRows(int height, int... rows) {
    return embed(height, columns(), rows, Indices.range(0, columns()));
  }

  public Matrix embedColumns(int width, int... columns) {
    return embed(rows(), width, Indices.range(0, rows()), columns);
  }

  /** The sum of the weights, when this holds cross-products whose first column is the constant 1. */
  public Matrix total() {
    return pick(FIRST, FIRST);
  }

  /** Least squares on these cross-products; {@code stage} says where to look if the predictors are collinear. */
  public Regression regress(int[] responses, int[] predictors, String stage) {
    return new Regression(this, responses, predictors, stage);
  }

  /** Passes {@code left * dThis * right} (or the transpose's) back to the variables. */
  public void pull(Derivative into, DMatrixRMaj left, DMatrixRMaj right, boolean transposed) {
    if (!Dense.isZero(right) && !Dense.isZero(left)) {
      for (Path path : paths) {
        path.pull(into, left, right, transposed);
      }
    }
  }

  public boolean isConstant() {
    return paths.length == 0;
  }

  private DMatrixRMaj rowAsDiagonal(int row) {
    return CommonOps_DDRM.diag(pickRows(row).value.data);
  }

  private Matrix add(double factor, Matrix other) {
    return new Matrix(Dense.add(value, factor, other.value),
        new Paths.Between(1, null, this, null), new Paths.Between(factor, null, other, null));
  }
}

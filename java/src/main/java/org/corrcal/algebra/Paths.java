package org.corrcal.algebra;

import org.corrcal.core.Indices;
import org.ejml.data.DMatrixRMaj;

/** The few forms of the chain rule from which every operation of {@link Matrix} is built. */
final class Paths {
  private static final int[] FIRST = {0};

  private Paths() {}

  /** dOut = factor * before * dIn * after, where a null matrix is the identity. */
  static final class Between implements Path {
    private final double factor;
    private final DMatrixRMaj before;
    private final Matrix input;
    private final DMatrixRMaj after;

    Between(double factor, DMatrixRMaj before, Matrix input, DMatrixRMaj after) {
      this.factor = factor;
      this.before = before;
      this.input = input;
      this.after = after;
    }

    @Override
    public void pull(Derivative into, DMatrixRMaj left, DMatrixRMaj right, boolean transposed) {
      if (input.isConstant()) {
        return;
      }
      DMatrixRMaj near = transposed ? flip(after) : before;
      DMatrixRMaj far = transposed ? flip(before) : after;
      DMatrixRMaj column = far == null ? right : Dense.times(far, right);
      if (!Dense.isZero(column)) {
        input.pull(into, near == null ? left : Dense.times(left, near), Dense.scale(factor, column), transposed);
      }
    }

    private static DMatrixRMaj flip(DMatrixRMaj a) {
      return a == null ? null : Dense.transpose(a);
    }
  }

  /** dOut = dIn'. */
  static final class Transposed implements Path {
    private final Matrix input;

    Transposed(Matrix input) {
      this.input = input;
    }

    @Override
    public void pull(Derivative into, DMatrixRMaj left, DMatrixRMaj right, boolean transposed) {
      input.pull(into, left, right, !transposed);
    }
  }

  /** dOut = pattern * dScalar. */
  static final class Along implements Path {
    private final DMatrixRMaj pattern;
    private final Matrix scalar;

    Along(DMatrixRMaj pattern, Matrix scalar) {
      this.pattern = pattern;
      this.scalar = scalar;
    }

    @Override
    public void pull(Derivative into, DMatrixRMaj left, DMatrixRMaj right, boolean transposed) {
      DMatrixRMaj column = Dense.times(transposed ? Dense.transpose(pattern) : pattern, right);
      scalar.pull(into, Dense.times(left, column), Dense.column(1), false);
    }
  }

  /** The output is a block of the input or, when embedding, the input is a block of the output. */
  static final class Block implements Path {
    private final Matrix input;
    private final int[] rows;
    private final int[] columns;
    private final boolean embedding;

    Block(Matrix input, int[] rows, int[] columns, boolean embedding) {
      this.input = input;
      this.rows = rows;
      this.columns = columns;
      this.embedding = embedding;
    }

    @Override
    public void pull(Derivative into, DMatrixRMaj left, DMatrixRMaj right, boolean transposed) {
      int[] near = transposed ? columns : rows;
      int[] far = transposed ? rows : columns;
      int[] outputs = Indices.range(0, left.numRows);
      if (embedding) {
        input.pull(into, Dense.pick(left, outputs, near), Dense.pick(right, far, FIRST), transposed);
      } else {
        int nearSize = transposed ? input.columns() : input.rows();
        int farSize = transposed ? input.rows() : input.columns();
        input.pull(into, Dense.embed(left, left.numRows, nearSize, outputs, near),
            Dense.embed(right, farSize, 1, far, FIRST), transposed);
      }
    }
  }

  /** The end of the chain: a symmetric matrix that is itself a variable. */
  static final class Variable implements Path {
    private final Object key;

    Variable(Object key) {
      this.key = key;
    }

    @Override
    public void pull(Derivative into, DMatrixRMaj left, DMatrixRMaj right, boolean transposed) {
      into.add(key, new Term(left, right.data));
    }
  }
}

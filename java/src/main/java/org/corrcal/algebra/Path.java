package org.corrcal.algebra;

import org.ejml.data.DMatrixRMaj;

/** One route by which a {@link Matrix} depends on its inputs. */
@FunctionalInterface
public interface Path {
  /**
   * Adds this route's part of {@code left * dM * right} to the derivative, where dM is a small change in the matrix
   * (or in its transpose) and {@code right} is a single column.
   */
  void pull(Derivative into, DMatrixRMaj left, DMatrixRMaj right, boolean transposed);
}

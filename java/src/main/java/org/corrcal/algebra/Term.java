package org.corrcal.algebra;

import org.ejml.data.DMatrixRMaj;

/** The change {@code left * dM * right}. For a row v of weight w it is w (left v)(right . v). */
public final class Term {
  private final DMatrixRMaj left;
  private final double[] right;

  Term(DMatrixRMaj left, double[] right) {
    this.left = left;
    this.right = right;
  }

  public DMatrixRMaj left() {
    return left;
  }

  public double[] right() {
    return right;
  }
}

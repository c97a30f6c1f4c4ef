package org.corrcal.outcome;

import org.ejml.data.DMatrixRMaj;

/** Estimating equations at one value of the coefficients. Each part is computed when first asked for. */
public abstract class Equations {
  /** Read-only, like all that it returns. */
  public final double[] coefficients;

  protected Equations(double[] coefficients) {
    this.coefficients = coefficients;
  }

  /** The weighted total of the rows' scores. */
  public abstract double[] total();

  /** Minus the derivative of the score by the coefficients. */
  public abstract DMatrixRMaj information();

  /** The inverse of the information, or a fault. */
  protected abstract DMatrixRMaj inverse(String stage);

  /** A positive definite matrix by which to measure steps: the information, where that is one. */
  protected DMatrixRMaj metric() {
    return information();
  }

  /** Whether a step from here, which led to {@code reached}, went too far. */
  protected abstract boolean isOvershot(double[] step, Equations reached);
}

package org.corrcal.likelihood.mixture;

/** One density in the product that is summed over nodes. It has one or two predictors, and columns of data. */
public abstract class Factor {
  final Predictor[] predictors;
  final Column[] data;
  boolean passive;

  protected Factor(Column[] data, Predictor... predictors) {
    this.data = data.clone();
    this.predictors = predictors.clone();
  }

  /**
   * Keeps this density out of the weights. Its score is still averaged over the posterior, so the gradient by its own
   * coefficients is that of an estimating equation, and their rows of the Hessian are that equation's derivatives.
   */
  public Factor passive() {
    passive = true;
    return this;
  }

  /** Whether {@link #weigh} uses {@link Cell#weight}, which spares a logarithm at each node. */
  boolean multiplies() {
    return false;
  }

  /** Called once for a block, when only the predictors that are the same at every node have their values. */
  void prepare(Cell cell) {}

  /** Puts the density at one node into the cell's weights, and writes the derivatives of its logarithm. */
  abstract void weigh(Cell cell);
}

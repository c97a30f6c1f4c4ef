package org.corrcal.likelihood.mixture;

/**
 * The exponential of its predictor: a log-linear distribution over the nodes, before it is normalised. The normaliser
 * is a part of its own, with this factor alone and negative weights. With a fixed predictor it is a table of rates.
 */
public final class TiltFactor extends Factor {
  public TiltFactor(Predictor logWeight) {
    super(new Column[0], logWeight);
  }

  /** Its derivatives are 1 and 0, which {@link Sweep} knows. */
  @Override
  void weigh(Cell cell) {
    Vectors.addMultiple(1, cell.values[0], cell.logWeight, cell.size);
  }
}

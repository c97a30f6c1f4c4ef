package org.corrcal.outcome;

import org.corrcal.rows.ComputedColumn;
import org.corrcal.rows.Layer;
import org.ejml.data.DMatrixRMaj;

/** Cox's model at given coefficients. It keeps its {@link RiskSums}, which are large, only once asked about rows. */
public final class PartialLikelihood extends Evaluation {
  private final Cox model;
  private final Ties ties;
  private RiskSums kept;
  private double[] total;
  private DMatrixRMaj information;

  PartialLikelihood(Cox model, Ties ties, double[] coefficients, double[] weights, int threads) {
    super(coefficients, weights, threads);
    this.model = model;
    this.ties = ties;
  }

  @Override
  public double[] total() {
    sum();
    return total;
  }

  @Override
  public DMatrixRMaj information() {
    sum();
    return information;
  }

  @Override
  public double[] residuals() {
    return kept().residuals();
  }

  @Override
  ComputedColumn score(int column) {
    return kept().score(column);
  }

  @Override
  public Layer working(Layer weighted) {
    return kept().working(weighted);
  }

  @Override
  public double shrinkage() {
    return kept().shrinkage();
  }

  /** The cumulative hazard by each time, in its stratum, where the linear predictor is zero. */
  public double[] baselines(int[] strata, double[] times) {
    return kept().baselines(strata, times);
  }

  /** The part of each such hazard that Efron's rule spares a row whose own event is among those tied at that time. */
  public double[] spared(int[] strata, double[] times) {
    return kept().spared(strata, times);
  }

  /** For each row, such a hazard's derivative by its weight; and by its linear predictor, for a weight of 1. */
  public double[][] baselineDerivatives(int stratum, double time) {
    return kept().baselineDerivatives(stratum, time);
  }

  private synchronized void sum() {
    if (information == null) {
      RiskSums sums = kept == null ? new RiskSums(model, this, ties) : kept;
      total = sums.total();
      information = sums.information();
      if (sums != kept) {
        sums.release();
      }
    }
  }

  private synchronized RiskSums kept() {
    if (kept == null) {
      kept = new RiskSums(model, this, ties);
    }
    return kept;
  }
}

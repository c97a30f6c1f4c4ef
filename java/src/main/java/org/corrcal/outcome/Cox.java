package org.corrcal.outcome;

import org.corrcal.algebra.Dense;
import org.corrcal.cohort.Family;
import org.corrcal.cohort.Layer;
import org.corrcal.cohort.Response;
import org.corrcal.core.Fault;

/** Cox's proportional hazards model, with weights as the survival package takes them. */
final class Cox extends OutcomeModel {
  final RiskSets sets;
  final Buffers.Pool pool;

  Cox(Family family, Layer rows, Response response) {
    this(family, rows, response, new RiskSets(response), new Buffers.Pool());
  }

  private Cox(Family family, Layer rows, Response response, RiskSets sets, Buffers.Pool pool) {
    super(family, rows, response);
    this.sets = sets;
    this.pool = pool;
  }

  @Override
  public Evaluation at(double[] coefficients, double[] weights, int threads) {
    return new PartialLikelihood(this, coefficients, weights, threads);
  }

  @Override
  public OutcomeModel on(Layer others) {
    return new Cox(family, others, response, sets, pool);
  }

  @Override
  double[] nullFit(double[] weights) {
    if (!(Dense.dot(weights, response.values) > 0)) {
      throw new Fault("separation", rows.stage(), new int[] {0}, "There is no event in the " + rows.stage());
    }
    return new double[rows.width()];
  }
}

package org.corrcal.outcome;

import org.corrcal.algebra.Dense;
import org.corrcal.cohort.Family;
import org.corrcal.cohort.Layer;
import org.corrcal.cohort.Response;
import org.corrcal.core.Fault;

/** Cox's proportional hazards model, with weights as the survival package takes them. */
final class Cox extends OutcomeModel {
  final RiskSets sets;

  Cox(Family family, Layer rows, Response response, RiskSets sets) {
    super(family, rows, response);
    this.sets = sets;
  }

  @Override
  Evaluation at(double[] coefficients, double[] weights, int threads, Buffers buffers) {
    return new PartialLikelihood(this, coefficients, weights, threads, buffers);
  }

  @Override
  public OutcomeModel on(Layer others) {
    return new Cox(family, others, response, sets);
  }

  @Override
  double[] nullFit(double[] weights) {
    if (!(Dense.dot(weights, response.values) > 0)) {
      throw new Fault("separation", rows.stage(), new int[] {0}, "There is no event in the " + rows.stage());
    }
    return new double[rows.width()];
  }
}

package org.corrcal.outcome;

import java.util.function.Function;
import org.corrcal.algebra.Dense;
import org.corrcal.core.Fault;
import org.corrcal.design.Family;
import org.corrcal.design.Response;
import org.corrcal.rows.Layer;

/** Cox's proportional hazards model, with weights as the survival package takes them. */
final class Cox extends OutcomeModel {
  final RiskSets sets;
  final Buffers.Pool pool;

  Cox(Family family, Layer rows, Response response) {
    super(family, rows, response);
    pool = new Buffers.Pool();
    sets = new RiskSets(response, pool);
  }

  private Cox(Cox like, Layer rows) {
    super(like.family, rows, like.response);
    pool = like.pool;
    sets = like.sets;
  }

  @Override
  Function<double[], Evaluation> under(double[] weights, int threads) {
    Ties ties = new Ties(sets, weights, family == Family.EFRON);
    return coefficients -> new PartialLikelihood(this, ties, coefficients, weights, threads);
  }

  @Override
  public OutcomeModel on(Layer others) {
    return new Cox(this, others);
  }

  @Override
  double[] nullFit(double[] weights) {
    if (!(Dense.dot(weights, response.values) > 0)) {
      throw new Fault("separation", rows.stage(), new int[] {0}, "There is no event in the " + rows.stage());
    }
    return new double[rows.width()];
  }
}

package org.corrcal.selection;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import org.corrcal.core.Fault;
import org.corrcal.design.Family;
import org.corrcal.design.Response;
import org.corrcal.design.Response.Companion;
import org.corrcal.outcome.OutcomeModel;
import org.corrcal.rows.Layer;

/**
 * One measure of some records under an outcome model, reduced to what every model has: regressors, an outcome and its
 * residual. Cox's model counts as Poisson's with an intercept for each stratum, the outcome being the event.
 */
final class Records {
  final Family family;
  final double[][] regressors;
  final double[] slopes;
  final double[] residuals;
  final double[] weights;
  final int[] strata;
  private final double[] outcome;

  /** The arguments are as for {@link Audit}. */
  Records(Family family, double[][] columns, Companion[] companions, double[] coefficients, double[] weights) {
    int count = coefficients.length - 1;
    Fault.require(columns.length == count + 1 + companions.length, "The columns do not match the model.");
    this.family = family;
    this.weights = weights;
    regressors = Arrays.copyOf(columns, count);
    slopes = Arrays.copyOfRange(coefficients, 1, count + 1);
    outcome = columns[count];
    Map<Companion, double[]> others = new EnumMap<>(Companion.class);
    for (int j = 0; j < companions.length; j++) {
      others.put(companions[j], columns[count + 1 + j]);
    }
    Response response = new Response(outcome, others);
    strata = response.strata();
    residuals = residuals(coefficients[0], response);
  }

  int size() {
    return outcome.length;
  }

  /** How fast the expected outcome moves with the linear predictor. */
  double sensitivity(int record) {
    double mean = expected(record);
    return family == Family.LINEAR ? 1 : family == Family.LOGISTIC ? mean * (1 - mean) : mean;
  }

  /**
   * How a discrete outcome's chance of being wrong may vary, on the scale of its variance: a recorded event may be
   * false, and an event is missed where one is expected.
   */
  double doubt(int record) {
    return (family == Family.LOGISTIC ? Math.abs(residuals[record]) : outcome[record] + expected(record)) / 2;
  }

  private double expected(int record) {
    return outcome[record] - residuals[record];
  }

  private double[] residuals(double intercept, Response response) {
    double[] predictor = new double[size()];
    for (int j = 0; j < slopes.length; j++) {
      for (int i = 0; i < predictor.length; i++) {
        predictor[i] += slopes[j] * regressors[j][i];
      }
    }
    if (family == Family.LINEAR) {
      return Values.of(size(), i -> outcome[i] - response.offset(i) - intercept - predictor[i]);
    }
    // Any constant suits Cox's model, and this one keeps the relative hazards finite.
    double[] line = {family.isCox() ? -Values.mean(predictor, weights) : intercept, 1};
    return OutcomeModel.of(family, Layer.of(predictor), response).at(line, weights, 1).residuals();
  }
}

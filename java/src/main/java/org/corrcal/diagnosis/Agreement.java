package org.corrcal.diagnosis;

import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Inverses;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Layer;
import org.corrcal.core.Distributions;
import org.corrcal.core.Indices;
import org.corrcal.diagnosis.Finding.Kind;
import org.corrcal.estimator.Estimator;
import org.corrcal.inference.Influence;
import org.ejml.data.DMatrixRMaj;

/** A Hausman test: calibration and the subset alone estimate the same slopes only if calibration's assumptions hold. */
final class Agreement {
  /** Standardised slopes that differ by less than this are one estimate, rounded twice. */
  private static final double ROUNDING = 1e-9;

  private Agreement() {}

  /** {@code reliedOn} is whether the fit makes those assumptions. The finding's subject is the degrees of freedom. */
  static void check(Diagnosis diagnosis, String method, boolean reliedOn) {
    int count = diagnosis.layout.regressors.length;
    Estimator estimator = diagnosis.methods.named(method);
    int[] targets = estimator.mainCoefficients();
    Matrix difference = estimator.solve(diagnosis.moments)
        .minus(diagnosis.methods.named("subset").solve(diagnosis.moments)).pickRows(targets);
    double[] values = difference.toArray();
    if (Dense.dot(values, values) < ROUNDING * ROUNDING) {
      return;
    }
    DMatrixRMaj covariance = new Influence(diagnosis.moments).add(difference).covariance();
    DMatrixRMaj precision = Inverses.ofCrossProducts(covariance, Indices.range(0, targets.length), Layer.SUBSET);
    double wald = Dense.dot(values, Dense.times(precision, difference.value()).data);
    double size = diagnosis.cohort.twoPhase().subset().effectiveSize();
    double statistic = wald * Math.max(0, size - count) / size;
    diagnosis.add(Kind.AGREEMENT, targets.length, 0)
        .test(statistic, Distributions.chiSquareTail(statistic, targets.length)).flagIfSignificant(reliedOn, 1);
  }
}

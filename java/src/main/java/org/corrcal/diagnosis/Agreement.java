package org.corrcal.diagnosis;

import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Inverses;
import org.corrcal.algebra.Matrix;
import org.corrcal.core.Distributions;
import org.corrcal.core.Indices;
import org.corrcal.core.Progress;
import org.corrcal.diagnosis.Finding.Kind;
import org.corrcal.estimator.Contrast;
import org.corrcal.estimator.Estimator;
import org.corrcal.inference.Influence;
import org.corrcal.inference.Jackknife;
import org.corrcal.method.Method;
import org.corrcal.rows.Layer;
import org.ejml.data.DMatrixRMaj;

/** A Hausman test: calibration and the subset alone estimate the same slopes only if calibration's assumptions hold. */
final class Agreement {
  /** Standardised slopes that differ by less than this are one estimate, rounded twice. */
  private static final double ROUNDING = 1e-9;

  private Agreement() {}

  /** {@code reliedOn} is whether the fit makes those assumptions. The finding's subject is the degrees of freedom. */
  static void check(Diagnosis diagnosis, Method method, boolean reliedOn) {
    int count = diagnosis.layout.regressors.length;
    Estimator contrast = new Contrast(diagnosis.methods.named(method.key()), diagnosis.methods.completeRows());
    int[] targets = contrast.mainCoefficients();
    Matrix difference = contrast.solve(diagnosis.moments).pickRows(targets);
    double[] values = difference.toArray();
    if (Dense.dot(values, values) < ROUNDING * ROUNDING) {
      return;
    }
    double wald = wald(values, new Influence(diagnosis.moments).add(difference).covariance());
    double size = diagnosis.cohort.twoPhase().subset().effectiveSize();
    double statistic = wald * Math.max(0, size - count) / size;
    double tail = Distributions.chiSquareTail(statistic, targets.length);
    diagnosis.add(Kind.AGREEMENT, targets.length, 0).test(statistic, tail)
        .flag(reliedOn && tail < Finding.FALSE_ALARM && isConfirmed(diagnosis, method, contrast));
  }

  /** The sandwich is too ready on untidy errors, and gross ones that the subset missed have a flag of their own. */
  private static boolean isConfirmed(Diagnosis diagnosis, Method method, Estimator contrast) {
    int[] targets = contrast.mainCoefficients();
    Jackknife jackknife = new Jackknife(diagnosis.cohort, contrast, diagnosis.moments, new Progress(Jackknife.STEPS));
    double wald = wald(contrast.coefficients(diagnosis.moments).pickRows(targets).toArray(),
        Dense.pick(jackknife.covariance, targets, targets));
    return Distributions.fisherTail(wald / targets.length, targets.length, jackknife.freedom) < Finding.FALSE_ALARM
        && (method.has(Method.Trait.ROBUST) || !GrossErrors.of(diagnosis.cohort, diagnosis.moments).unanswered);
  }

  private static double wald(double[] values, DMatrixRMaj covariance) {
    DMatrixRMaj precision = Inverses.ofCrossProducts(covariance, Indices.range(0, values.length), Layer.SUBSET);
    return Dense.dot(values, Dense.times(precision, Dense.column(values)).data);
  }
}

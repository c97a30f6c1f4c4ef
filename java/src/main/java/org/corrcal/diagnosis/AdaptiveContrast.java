package org.corrcal.diagnosis;

import java.util.Optional;
import java.util.stream.IntStream;
import org.corrcal.algebra.Derivative;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Moments;
import org.corrcal.core.Fault;
import org.corrcal.estimator.Estimator;
import org.corrcal.estimator.Methods;
import org.corrcal.estimator.MissedOutcomes;
import org.corrcal.estimator.Options;
import org.corrcal.inference.Fit;
import org.ejml.data.DMatrixRMaj;

/** What the adaptive method allows for, and another method or another variance does not. */
public final class AdaptiveContrast {
  /** In the method's standard errors. */
  private static final double APART = 1;

  private AdaptiveContrast() {}

  /**
   * A method that trusts every record carries the bulk's calibration into a real tail. Empty unless the adaptive
   * estimate, which does not, is well apart from it.
   */
  public static Optional<Shift> inLongTail(Cohort cohort, Moments moments, Options options, Estimator method) {
    if (!GrossErrors.of(cohort, moments).unanswered || !GrossErrors.areRealTail(cohort, moments, options)) {
      return Optional.empty();
    }
    try {
      Estimator adaptive = new Methods(cohort, options, null).named("adaptive");
      return Optional.of(new Shift(method, adaptive, moments)).filter(shift -> shift.size > APART);
    } catch (Fault noAdaptiveFit) {
      return Optional.empty();
    }
  }

  /** Whether errors in the outcome that the audit may have missed would more than double a variance of the method. */
  public static boolean missesOutcomes(Cohort cohort, Estimator method, Moments moments) {
    if (!new MissedOutcomes(cohort).noneFound) {
      return false;
    }
    try {
      Matrix adaptive = new Methods(cohort).named("adaptive").coefficients(moments);
      DMatrixRMaj missed = Derivative.of(adaptive).noiseCovariance();
      DMatrixRMaj own = Fit.influence(method, moments).covariance();
      return IntStream.range(0, own.numRows).anyMatch(j -> missed.get(j, j) > own.get(j, j));
    } catch (Fault noAdaptiveFit) {
      return false;
    }
  }
}

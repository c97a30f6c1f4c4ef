package org.corrcal.diagnosis;

import java.util.Optional;
import java.util.stream.IntStream;
import org.corrcal.adaptive.MissedOutcomes;
import org.corrcal.adaptive.Weighing;
import org.corrcal.algebra.Derivative;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Distributions;
import org.corrcal.core.Fault;
import org.corrcal.core.Progress;
import org.corrcal.estimator.Estimator;
import org.corrcal.estimator.Options;
import org.corrcal.inference.Fit;
import org.corrcal.inference.Jackknife;
import org.corrcal.method.Methods;
import org.corrcal.moments.Moments;
import org.ejml.data.DMatrixRMaj;

/** What the adaptive method allows for, and another method or another variance does not. */
public final class AdaptiveContrast {
  /** The chance of a miss, as the adaptive fit has it, past which a 95% interval misleads. */
  private static final double LIKELY_MISS = 0.2;
  private static final double LEVEL = 0.95;

  private AdaptiveContrast() {}

  /**
   * A method that trusts every record carries the bulk's calibration into a real tail, and its sandwich knows nothing
   * of the errors there. Empty unless the adaptive fit, which does neither, makes its interval likely to miss.
   */
  public static Optional<Shift> inLongTail(Cohort cohort, Moments moments, Options options, Estimator method,
      boolean jackknifed) {
    if (!GrossErrors.of(cohort, moments).unanswered || !GrossErrors.areRealTail(cohort, options)
        || Weighing.audit(cohort, options.threads).isErrorFree()) {
      return Optional.empty();
    }
    try {
      Estimator adaptive = new Methods(cohort, options, null).named("adaptive");
      Shift shift = new Shift(method, adaptive, moments);
      int j = shift.coefficient;
      double critical = Distributions.normalCritical(LEVEL);
      double reach = jackknifed ? halfWidth(cohort, method, moments, j) : critical * shift.standardError;
      double spread = halfWidth(cohort, adaptive, moments, j) / critical;
      double apart = shift.size * shift.standardError;
      double miss = Distributions.normalProbability((apart - reach) / spread)
          + Distributions.normalProbability((-apart - reach) / spread);
      return miss > LIKELY_MISS ? Optional.of(shift) : Optional.empty();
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

  private static double halfWidth(Cohort cohort, Estimator estimator, Moments moments, int coefficient) {
    Jackknife jackknife = new Jackknife(cohort, estimator, moments, new Progress(Jackknife.STEPS));
    return Distributions.studentCritical(LEVEL, jackknife.freedom)
        * Math.sqrt(jackknife.covariance.get(coefficient, coefficient));
  }
}

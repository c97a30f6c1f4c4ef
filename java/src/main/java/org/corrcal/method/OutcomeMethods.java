package org.corrcal.method;

import java.util.function.Supplier;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Fault;
import org.corrcal.estimator.Estimator;
import org.corrcal.estimator.Options;
import org.corrcal.nonlinear.CalibratedOutcome;
import org.corrcal.nonlinear.ConditionalScore;
import org.corrcal.nonlinear.PlainOutcome;
import org.corrcal.nonlinear.RakedOutcome;

/** Builds the estimator of each {@link Method} for a logistic, Poisson or Cox model. */
final class OutcomeMethods {
  private OutcomeMethods() {}

  /** {@code calibration} gives the linear model's estimator of that name. */
  static Estimator of(Method method, Cohort cohort, Options options, double[] rakingFactors,
      Supplier<Estimator> calibration) {
    switch (method) {
      case NAIVE:
        return PlainOutcome.naive(cohort);
      case SUBSET:
        return PlainOutcome.subset(cohort);
      case RAKING:
        return RakedOutcome.plain(cohort, rakingFactors);
      case ADAPTIVE:
        Need.WHOLE_ROWS.require(cohort);
        return RakedOutcome.adaptive(cohort, options);
      case CALIBRATION:
        return new CalibratedOutcome(cohort, calibration.get());
      case SCORE:
        return new ConditionalScore(cohort, new CalibratedOutcome(cohort, calibration.get()));
      default:
        throw new Fault("method", "a linear model");
    }
  }
}

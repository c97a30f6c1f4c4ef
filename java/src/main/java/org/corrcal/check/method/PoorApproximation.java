package org.corrcal.check.method;

import java.util.Locale;
import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.diagnosis.Approximation;
import org.corrcal.likelihood.Sample;
import org.corrcal.method.Method;
import org.corrcal.nonlinear.CalibratedOutcome;

/** Calibration is exact in a linear model alone. */
public final class PoorApproximation implements Check {
  @Override
  public void run(CheckedFit fit) {
    // The direction and size of its bias mean nothing beside differential error.
    if (!(fit.estimator() instanceof CalibratedOutcome) || fit.hasReported("differential_error")) {
      return;
    }
    Approximation found = Approximation.of(fit.cohort, fit.moments(), (CalibratedOutcome) fit.estimator());
    if (found.verdict != Approximation.Verdict.TOLERABLE) {
      fit.report("approximation").phrase("cause", found.verdict.name().toLowerCase(Locale.ROOT))
          .figure("shrinkage", found.shrinkage).figure("excess", found.excess)
          .phrase("advice", fit.canUse(Method.ADAPTIVE) ? "use_adaptive"
              : fit.canUse(Method.SCORE) ? suitsLikelihood(fit) ? "use_score_or_likelihood" : "use_score"
              : suitsLikelihood(fit) ? "use_likelihood" : "only_internal");
    }
  }

  /** For a model whose error-prone columns are its exposures. */
  static boolean suitsLikelihood(CheckedFit fit) {
    return fit.canUse(Method.LIKELIHOOD) && fit.layout.exposures.length <= Sample.MOST_EXPOSURES
        && fit.description.categorical().length == 0;
  }
}

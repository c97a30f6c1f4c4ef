package org.corrcal.check.method;

import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.check.Report;
import org.corrcal.design.Design;
import org.corrcal.diagnosis.AdaptiveContrast;
import org.corrcal.diagnosis.GrossErrors;
import org.corrcal.diagnosis.UnauditedExtremes;
import org.corrcal.method.Assumption;
import org.corrcal.method.Method;

/** Gross errors, long tails and unaudited extremes, and errors that an audit may have missed. */
public final class FarOutRecords implements Check {
  @Override
  public void run(CheckedFit fit) {
    if (!fit.usesSubset()) {
      return;
    }
    boolean robust = fit.method.has(Method.Trait.ROBUST);
    boolean trusting = fit.assumes(Assumption.NO_GROSS_ERRORS);
    // A method that discounts gross errors still needs its own variance to allow for them.
    boolean unprotected = !robust || fit.hasVariance("sandwich") || fit.hasVariance("bootstrap");
    String advice = robust ? "use_jackknife" : fit.canUse(Method.ADAPTIVE) ? "use_adaptive" : "check_records";
    if ((trusting || robust && unprotected) && GrossErrors.areAlarming(fit.cohort, fit.moments(), fit.options())) {
      GrossErrors found = GrossErrors.of(fit.cohort, fit.moments());
      fit.report("gross_errors").figure("cohort", found.inCohort).figure("subset", found.inSubset)
          .phrase("seen", found.inSubset > 0 ? "only_some" : "none").phrase("harm", trusting ? "unstable" : null)
          .phrase("advice", advice);
    } else if (trusting) {
      AdaptiveContrast.inLongTail(fit.cohort, fit.moments(), fit.options(), fit.estimator(),
          fit.hasVariance("jackknife")).ifPresent(shift -> report(fit, "long_tail", shift.coefficient, shift.other));
    }
    if (robust) {
      checkExtremes(fit);
    }
    if (unprotected && !fit.hasVariance("none") && fit.layout.outcomeHasError
        && AdaptiveContrast.missesOutcomes(fit.cohort, fit.estimator(), fit.moments())) {
      fit.report("missed_cases").phrase("advice", advice);
    }
  }

  /** For a diagnosis: the counts of implausible records, and then the same findings. */
  public static void tabulate(CheckedFit fit) {
    if (fit.usesSubset()) {
      GrossErrors found = GrossErrors.of(fit.cohort, fit.moments());
      fit.report("implausible_records").figure("cohort", found.inCohort).figure("subset", found.inSubset)
          .figure("excess", found.excess);
    }
    new FarOutRecords().run(fit);
  }

  private static void checkExtremes(CheckedFit fit) {
    boolean selectable = fit.has(Design.Trait.TWO_PHASES) && !fit.sampling.isExternal() && !fit.sampling.isPartial();
    UnauditedExtremes.find(fit.cohort, fit.moments(), fit.options(), fit.estimator()).ifPresent(found ->
        report(fit, "unaudited_extremes", found.coefficient, found.alternative).figure("count", found.people.length)
            .figure("people", found.people).phrase("verdict", found.believed ? "believed" : "discounted")
            .phrase("advice", selectable ? "audit_them" : "check_source"));
  }

  /** A finding, with another value that a coefficient could have. */
  private static Report report(CheckedFit fit, String code, int coefficient, double other) {
    return fit.report(code).phrase("shift", "would_be").figure("column", fit.columnOf(coefficient))
        .figure("own", fit.result().coefficients[coefficient]).figure("other", other)
        .phrase("value", Double.isNaN(other) ? "infinite" : "other_value");
  }
}

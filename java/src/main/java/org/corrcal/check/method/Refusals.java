package org.corrcal.check.method;

import java.util.Arrays;
import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.design.Design;
import org.corrcal.design.Family;
import org.corrcal.method.Assumption;
import org.corrcal.method.Need;

/** What rules a method out, beyond its {@link Need}s: these take the caller's description of the model. */
public final class Refusals implements Check {
  @Override
  public void run(CheckedFit fit) {
    int[] categorical = fit.description.categorical();
    if (fit.has(Design.Trait.TRUE_VALUES) && fit.assumes(Assumption.INDEPENDENT_ERRORS) && categorical.length > 0) {
      fit.report("needs_continuous").figure("variable", categorical[0]);
    }
    if (fit.method.needs().contains(Need.CLASSICAL_ERROR)) {
      // The conditional score takes one covariance of the errors to hold for everyone.
      Arrays.stream(fit.layout.exposures).filter(fit.description::isProduct)
          .limit(fit.has(Design.Trait.REPEATS) ? 1 : 0)
          .forEach(column -> fit.report("needs_no_product").figure("column", column));
      if (fit.cohort.family() == Family.LOGISTIC
          && Arrays.stream(fit.cohort.firstResponse().values).anyMatch(value -> value > 0 && value < 1)) {
        fit.report("needs_binary");
      }
    }
    FewEvents.require(fit, fit.layout.regressors.length, "too_few_events");
  }
}

package org.corrcal.check.method;

import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.design.Design;
import org.corrcal.design.Family;
import org.corrcal.method.Need;

/** With few events, in all or for each slope, estimates are biased away from zero. docs/outcomes.md has the rule. */
public final class FewEvents implements Check {
  private static final int FEW = 10;
  private static final int FEW_PER_SLOPE = 5;

  @Override
  public void run(CheckedFit fit) {
    require(fit, Math.max(FEW, FEW_PER_SLOPE * (fit.layout.regressors.length - 1)), "few_events");
  }

  /** Reports a method that rests on fewer than {@code least} events, or non-events where those are rarer. */
  static void require(CheckedFit fit, int least, String code) {
    boolean validated = fit.method.needs().contains(Need.TRUE_VALUES);
    if (fit.cohort.family() == Family.LINEAR
        || validated && (!fit.has(Design.Trait.TRUE_VALUES) || fit.sampling.isExternal())) {
      return;
    }
    double[] outcomes = (validated ? fit.cohort.trueResponse() : fit.cohort.firstResponse()).values;
    int with = 0;
    int without = fit.cohort.family() == Family.LOGISTIC ? 0 : outcomes.length + least;
    for (int i = 0; i < outcomes.length && Math.min(with, without) < least; i++) {
      with += outcomes[i] > 0 ? 1 : 0;
      without += outcomes[i] < 1 ? 1 : 0;
    }
    if (Math.min(with, without) < least) {
      fit.report(code).phrase("rows", validated ? "validated_rows" : "rows_used")
          .phrase("events", without < with ? "non_events" : "events").figure("count", Math.min(with, without))
          .figure("slopes", fit.layout.regressors.length - 1).phrase("advice", validated ? "audit_cases" : "add_rows");
    }
  }
}

package org.corrcal.check.data;

import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.design.Design;
import org.corrcal.method.Method;

/** A category can only be mistaken for another, so its error depends on its true value. */
public final class Misclassification implements Check {
  @Override
  public void run(CheckedFit fit) {
    if (fit.has(Design.Trait.INDEPENDENT_ERRORS) && !fit.method.has(Method.Trait.INTEGRATES)) {
      for (int variable : fit.description.categorical()) {
        fit.report(fit.has(Design.Trait.TRUE_VALUES) ? "misclassified_independent" : "misclassified")
            .figure("variable", variable);
      }
    }
  }
}

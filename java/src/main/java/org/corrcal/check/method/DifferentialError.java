package org.corrcal.check.method;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.design.Design;
import org.corrcal.design.Family;
import org.corrcal.diagnosis.DifferentialErrors;
import org.corrcal.method.Assumption;
import org.corrcal.method.Method;

/** An exposure's error that tells of the outcome, as under recall bias, where the method assumes that none does. */
public final class DifferentialError implements Check {
  @Override
  public void run(CheckedFit fit) {
    report(fit, tests(fit));
  }

  /** For a diagnosis: every test, and then the same finding. */
  public static void tabulate(CheckedFit fit) {
    List<DifferentialErrors> tests = tests(fit);
    fit.report("differential_tests").figure("columns", tests.stream().mapToInt(test -> test.exposure).toArray())
        .figure("correlation", tests.stream().mapToDouble(test -> test.correlation).toArray())
        .figure("p.value", tests.stream().mapToDouble(test -> test.probability).toArray())
        .figure("flag", tests.stream().mapToInt(test -> test.flagged ? 1 : 0).toArray());
    report(fit, tests);
  }

  private static List<DifferentialErrors> tests(CheckedFit fit) {
    boolean due = fit.has(Design.Trait.TRUE_VALUES) && fit.assumes(Assumption.NONDIFFERENTIAL_ERRORS);
    return due ? DifferentialErrors.of(fit.inSurveyClusters().cohort, fit.inSurveyClusters().moments()) : List.of();
  }

  private static void report(CheckedFit fit, List<DifferentialErrors> tests) {
    List<DifferentialErrors> flagged = tests.stream().filter(test -> test.flagged).collect(Collectors.toList());
    if (!flagged.isEmpty()) {
      boolean needsWholeRows = fit.sampling.isPartial() && fit.cohort.family() != Family.LINEAR;
      fit.report("differential_error").figure("columns", flagged.stream().mapToInt(test -> test.exposure).toArray())
          .figure("correlation", flagged.stream().map(test -> test.correlation).max(Comparator.comparing(Math::abs))
              .orElseThrow())
          .phrase("advice", !fit.canUse(Method.ADAPTIVE) ? "only_internal_adaptive"
              : needsWholeRows ? "adapt_on_whole_rows" : "adaptive_allows");
    }
  }
}

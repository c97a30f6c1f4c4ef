package org.corrcal.check.method;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.core.Fault;
import org.corrcal.design.Design;
import org.corrcal.diagnosis.Diagnosis;
import org.corrcal.diagnosis.Finding;
import org.corrcal.method.Assumption;

/**
 * Systematic error, under a method that assumes there is none. It reports just what a diagnosis flags and, where there
 * are products or powers, a mean error too.
 */
public final class SystematicError implements Check {
  private static final double LEVEL = 0.95;

  @Override
  public void run(CheckedFit fit) {
    if (!fit.has(Design.Trait.TRUE_VALUES) || !fit.assumes(Assumption.INDEPENDENT_ERRORS)) {
      return;
    }
    CheckedFit tested = fit.inSurveyClusters();
    try {
      judge(fit, Diagnosis.ofSystematicError(tested.cohort, tested.moments(), LEVEL).findings());
    } catch (Fault defeated) {
      fit.report("unchecked").fault(defeated);
    }
  }

  private static void judge(CheckedFit fit, List<Finding> findings) {
    int[] multiplied = fit.description.multiplied();
    List<Finding> slopes = findings.stream().filter(Finding::isFlagged).collect(Collectors.toList());
    Stream<Finding> means = findings.stream().filter(found -> found.other() == 0 && found.isSignificant()
        && Arrays.stream(multiplied).anyMatch(column -> column == found.subject()));
    int[] suspects = Stream.concat(slopes.stream(), means).mapToInt(Finding::subject).distinct().toArray();
    if (suspects.length > 0) {
      boolean plain = multiplied.length == 0
          && IntStream.range(1, fit.layout.regressors.length).noneMatch(fit.description::isProduct);
      fit.report("dependent_error").figure("columns", suspects).phrase("cause", slopes.isEmpty() ? null : "depends_on")
          .figure("covariates", slopes.stream().mapToInt(Finding::other).distinct().toArray())
          .phrase("what", plain ? "that" : "even_a_mean_error");
    }
  }
}

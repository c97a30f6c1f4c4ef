package org.corrcal.check.variance;

import java.util.Arrays;
import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.check.Report;
import org.corrcal.core.Indices;
import org.corrcal.diagnosis.Support;
import org.corrcal.method.Method;

/** Too few clusters for the sandwich or the bootstrap. docs/adaptive.md has the rule. */
public final class FewClusters implements Check {
  static final int FEW_IN_SUBSET = 20;
  private static final int FEW = 30;
  private static final int FEW_EFFECTIVE = 25;
  /** Below this many degrees of freedom a 95% interval with normal quantiles covers less than 93%. */
  private static final int FEW_FREEDOM = 15;

  @Override
  public void run(CheckedFit fit) {
    if (fit.hasVariance("jackknife")) {
      return;
    }
    int[] labels = fit.clusters();
    if (fit.description.surveyFreedom() < FEW_FREEDOM) {
      report(fit, "few_degrees").figure("count", fit.description.surveyFreedom());
    } else if (labels != null && Indices.count(labels) < labels.length) {
      checkClusters(fit, labels);
    }
  }

  private static Report report(CheckedFit fit, String code) {
    return fit.report(code)
        .phrase("advice", fit.method.has(Method.Trait.INTEGRATES) ? "no_jackknife" : "use_jackknife");
  }

  private static void checkClusters(CheckedFit fit, int[] labels) {
    int used = Indices.count(labels);
    long informing = !fit.usesSubset() || fit.sampling.isExternal() ? used
        : Arrays.stream(fit.sampling.subsetPeople()).map(person -> labels[person]).distinct().count();
    double effective = Support.effectiveClusters(fit.cohort, fit.moments());
    if (informing < Math.min(used, FEW_IN_SUBSET)) {
      report(fit, "few_clusters").figure("count", informing).phrase("where", "in_subset");
    } else if (used < FEW) {
      report(fit, "few_clusters").figure("count", used).phrase("where", "in_rows_used");
    } else if (effective < FEW_EFFECTIVE) {
      report(fit, "uneven_clusters").figure("count", used).figure("effective", effective);
    }
  }
}

package org.corrcal.check.variance;

import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.diagnosis.Support;

/** A subset too uneven or too crowded for the sandwich. docs/adaptive.md has the rule. */
public final class SmallSandwich implements Check {
  /** Coefficients, as a share of the subset's effective size, at which the sandwich loses its level. */
  private static final double CROWDED = 0.1;

  @Override
  public void run(CheckedFit fit) {
    if (!fit.usesSubset() || !fit.hasVariance("sandwich")) {
      return;
    }
    double effective = Support.effectiveSubset(fit.cohort, fit.moments());
    boolean uneven = new UnevenWeights(fit.cohort, fit.moments(), fit.estimator(), fit.subsetRows()).flagged;
    if (uneven || (fit.regressesOnSubset() ? fit.size() : fit.layout.proneCount()) >= CROWDED * Math.rint(effective)) {
      fit.report("small_variance").phrase("cause", uneven ? "uneven_weights" : "crowded")
          .figure("rows", fit.subsetRows()).figure("effective", effective).figure("size", fit.size());
    }
  }
}

package org.corrcal.check.variance;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.core.Indices;
import org.corrcal.diagnosis.Support;

/** A coefficient that few rows of the subset inform. docs/adaptive.md has the rule. */
public final class SparseCoefficients implements Check {
  /** With fewer rows than these behind a coefficient, its interval covers less than 93%. */
  private static final int FEW = 10;
  private static final int FEW_FOR_JACKKNIFE = 6;

  @Override
  public void run(CheckedFit fit) {
    if (!fit.regressesOnSubset()) {
      return;
    }
    boolean jackknifed = fit.hasVariance("jackknife");
    int rows = fit.subsetRows();
    // In a subset this small every coefficient has few rows, which is another check's business.
    double least = Math.min(jackknifed ? FEW_FOR_JACKKNIFE : FEW, Math.max(2, rows / 4.0));
    String advice = jackknifed ? null : "jackknife_helps";
    if (fit.description.rarestLevel() < least) {
      fit.report("few_rows").phrase("cause", "rare_levels").figure("least", least).phrase("advice", advice);
      return;
    }
    double[] distinct = Support.distinctRows(fit.cohort);
    int[] sparse = slopesBelow(distinct, least);
    if (sparse.length > 0) {
      fit.report("few_rows").phrase("cause", "nearly_constant").figure("columns", sparse).phrase("advice", advice)
          .figure("rows", Arrays.stream(Indices.pick(distinct, sparse)).min().orElseThrow());
    } else if (!jackknifed) {
      int[] levered = slopesBelow(Support.effectiveRows(fit.cohort), Math.min(least / 2, rows / 20.0));
      if (levered.length > 0) {
        fit.report("few_rows").phrase("cause", "high_leverage").figure("columns", levered).phrase("advice", advice);
      }
    }
  }

  private static int[] slopesBelow(double[] counts, double least) {
    return IntStream.range(1, counts.length).filter(column -> counts[column] < least).toArray();
  }
}

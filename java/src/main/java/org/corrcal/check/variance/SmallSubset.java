package org.corrcal.check.variance;

import java.util.stream.IntStream;
import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.design.Design;
import org.corrcal.method.Method;

/** A subset, or a part of one, with too few rows to estimate its own variance. */
public final class SmallSubset implements Check {
  /** Residual degrees of freedom. */
  static final int FEW_RESIDUALS = 10;
  /** The same for the rows that two substudies share, whose products have longer tails. */
  private static final int FEW_SHARED = 20;

  @Override
  public void run(CheckedFit fit) {
    int fitted = fit.regressesOnSubset() ? fit.size() : 1;
    if (fit.sampling.isPartial()) {
      checkSubstudies(fit, fitted);
    } else if (fit.subsetRows() - fitted < FEW_RESIDUALS) {
      fit.report("small_subset").figure("rows", fit.subsetRows()).figure("size", fit.size());
    }
  }

  /** A covariance of two errors rests on the rows with both, however many have each. */
  private static void checkSubstudies(CheckedFit fit, int fitted) {
    boolean apart = fit.has(Design.Trait.BIOMARKERS)
        || fit.method.has(Method.Trait.CALIBRATED_VALUES) && !fit.has(Design.Trait.INDEPENDENT_ERRORS);
    int[] columns = fit.layout.measured;
    for (int j = 0; j < fit.layout.proneCount(); j++) {
      for (int k = j; k < (apart ? j + 1 : fit.layout.proneCount()); k++) {
        int rows = fit.sampling.remeasuredTogether(j, k);
        if (j == k ? rows - fitted < FEW_RESIDUALS : rows - 1 < FEW_SHARED) {
          fit.report("small_substudy").figure("rows", rows).phrase("both", j == k ? null : "both")
              .figure("columns", IntStream.of(columns[j], columns[k]).distinct().toArray());
          return;
        }
      }
    }
  }
}

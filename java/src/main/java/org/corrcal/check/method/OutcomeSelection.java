package org.corrcal.check.method;

import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Fault;
import org.corrcal.design.Layout;
import org.corrcal.inference.Influence;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;

/**
 * Whether an internal subset was chosen by its recorded outcome, as when every case is audited. It then has another
 * mean outcome than its regressors predict, which choice by the regressors alone would not give.
 */
public final class OutcomeSelection {
  /** In standard errors. A random subset passes this less than once in 10,000. */
  private static final double BEYOND_CHANCE = 4;
  /** In residual standard deviations. */
  private static final double SLIGHT = 0.05;
  /** Residuals this small, on the standardised scale, are rounding error. */
  private static final double EXACT = 1e-6;

  private OutcomeSelection() {}

  /** The subset's mean residual in the cohort's standard deviations, or zero if it is slight or may be chance. */
  public static double shift(Cohort cohort, Moments moments) {
    Layer everyone = cohort.everyone();
    Layer subset = cohort.subsetFirst();
    Layout layout = cohort.layout();
    Fault.require(!cohort.sampling().isExternal(), "Only an internal subset is a sample of the cohort.");
    Matrix whole = moments.of(everyone);
    Matrix map = whole.regress(layout.outcome, layout.recorded, Layer.COHORT).residualMap();
    Matrix mean = map.times(moments.of(subset).pickColumns(0)).over(moments.of(subset).total());
    double spread = Math.sqrt(whole.transformedBy(map).get(0, 0) / whole.get(0, 0));
    double size = Math.abs(mean.get(0, 0));
    double atRandom = spread * Math.sqrt(Math.max(0, 1 / subset.effectiveSize() - 1 / everyone.effectiveSize()));
    // The sandwich, which allows for clusters and long tails, takes a pass over the cohort and so comes last.
    boolean beyondChance = spread > EXACT && size > SLIGHT * spread && size > BEYOND_CHANCE * atRandom
        && size > BEYOND_CHANCE * Math.sqrt(new Influence(moments).add(mean).covariance().get(0, 0));
    return beyondChance ? mean.get(0, 0) / spread : 0;
  }
}

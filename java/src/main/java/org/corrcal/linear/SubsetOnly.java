package org.corrcal.linear;

import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Indices;
import org.corrcal.estimator.Estimator;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;

/** Least squares on the subset's second measure, corrected if asked for the biomarker's error by its repeats. */
public final class SubsetOnly extends Estimator {
  private final Layer subset;
  private final Layer repeated;
  private final int[] predictors;

  public SubsetOnly(Cohort cohort, boolean calibrated) {
    super(cohort);
    predictors = Indices.pick(layout.reference, layout.regressors);
    subset = cohort.twoPhase().subset().requireRoomFor(predictors.length);
    repeated = calibrated ? cohort.twoPhase().repeated().requireRoomFor(predictors.length) : null;
  }

  @Override
  public Matrix solve(Moments moments) {
    return solve(moments, moments.of(subset));
  }

  /** The estimate when the outcome regression uses these moments of the subset. */
  public Matrix solve(Moments moments, Matrix sums) {
    Matrix fit = sums.regress(Indices.pick(layout.reference, layout.outcome), predictors, subset.stage())
        .coefficients();
    if (repeated == null) {
      return fit;
    }
    int count = layout.measured.length;
    return SlopeEquations.instrumental(layout, firstStage(moments).embedColumns(count, layout.measuredExposures())
        .plus(fit.embedColumns(count, layout.measuredOutcome()))).coefficients();
  }

  @Override
  public Matrix denominator(Moments moments) {
    return repeated == null ? super.denominator(moments) : firstStage(moments).pickRows(layout.exposures);
  }

  @Override
  public Matrix trueCovariance(Moments moments) {
    if (repeated == null) {
      return super.trueCovariance(moments);
    }
    return moments.of(repeated).regress(Indices.pick(layout.reference, layout.exposures), layout.exact,
        repeated.stage()).residualCovariance().times(denominator(moments));
  }

  private Matrix firstStage(Moments moments) {
    Matrix fit = moments.of(repeated).regress(layout.exposures, predictors, repeated.stage()).coefficients();
    requireVarying(moments, repeated, layout.exposures);
    return fit;
  }
}

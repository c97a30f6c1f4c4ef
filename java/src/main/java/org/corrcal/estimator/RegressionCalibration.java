package org.corrcal.estimator;

import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Layer;
import org.corrcal.cohort.Moments;
import org.corrcal.core.Indices;

/** The paper's method for a validation or biomarker subset: regress the second measure and the error on W. */
final class RegressionCalibration extends RatioEstimator implements Calibrator {
  private final Layer subset;

  RegressionCalibration(Cohort cohort) {
    super(cohort);
    subset = cohort.twoPhase().subset().requireRoomFor(layout.regressors.length);
  }

  @Override
  Reduced reduce(Moments moments) {
    Matrix cohortPart = naive(moments).embedColumns(layout.measured.length, layout.measuredOutcome());
    Matrix firstStage = firstStage(moments);
    requireVarying(moments, subset, Indices.pick(layout.reference, layout.exposures));
    return Reduced.instrumental(layout, firstStage.plus(cohortPart));
  }

  @Override
  public Matrix map(Moments moments, int measures) {
    int width = layout.first.length;
    int[] kept = Indices.concat(layout.exact, layout.outcome);
    return Matrix.identity(kept.length).embed(width, width, kept, kept)
        .plus(firstStage(moments).transpose().embed(width, width, layout.measured, layout.regressors));
  }

  /** The coefficients on W of each true exposure, and of minus the outcome's error. */
  private Matrix firstStage(Moments moments) {
    int count = layout.measured.length;
    Matrix fits = moments.of(subset)
        .regress(Indices.concat(layout.second, layout.outcome), layout.regressors, subset.stage()).coefficients();
    return fits.times(Matrix.identity(count).embedRows(count + 1, Indices.range(0, count))
        .minus(Matrix.identity(1).embed(count + 1, count, new int[] {count}, layout.measuredOutcome())));
  }
}

package org.corrcal.linear;

import org.corrcal.algebra.Inverses;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Fault;
import org.corrcal.estimator.Estimator;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;

/**
 * The paper's method when the calibration has columns that the outcome model lacks: least squares on the calibrated
 * values. Those columns are then instruments too.
 */
public final class TwoStageLeastSquares extends Estimator {
  private final Cohort wide;
  private final RegressionCalibration calibration;

  public TwoStageLeastSquares(Cohort cohort) {
    super(cohort);
    wide = cohort.calibrating();
    calibration = new RegressionCalibration(wide);
  }

  @Override
  public Matrix solve(Moments moments) {
    try {
      return calibrated(moments).regress(wide.layout().outcome, layout.regressors, Layer.COHORT).coefficients();
    } catch (Fault collinear) {
      // Either the observed columns are collinear, which this reports, or calibration has made them so.
      naive(moments);
      throw Inverses.unidentified();
    }
  }

  /** The slopes of the calibrated exposures on their own present values, which is the identity but for its error. */
  @Override
  public Matrix denominator(Moments moments) {
    Matrix map = calibration.map(moments, 1);
    Matrix sums = moments.of(wide.everyone()).constant();
    Matrix instruments = map.constant().pickRows(layout.regressors).times(sums);
    return instruments.times(map.constant().pickRows(layout.regressors).transpose())
        .solve(instruments.times(map.pickRows(layout.exposures).transpose())).pickRows(layout.exposures);
  }

  private Matrix calibrated(Moments moments) {
    return moments.of(wide.everyone()).transformedBy(calibration.map(moments, 1));
  }
}

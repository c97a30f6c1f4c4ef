package org.corrcal.linear;

import java.util.Arrays;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Inverses;
import org.corrcal.algebra.Matrix;
import org.corrcal.algebra.Regression;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.corrcal.design.Family;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;
import org.corrcal.rows.Units;
import org.ejml.data.DMatrixRMaj;

/**
 * Moment correction when each error's variance is an assumed share of its variable's, and every two errors have one
 * assumed correlation. The shares are fixed, not the variances, so the influence values allow for estimating those.
 */
public final class AssumedReliability extends RatioEstimator {
  private final double[] reliabilities;
  private final double correlation;

  /** A reliability, above 0 and at most 1, for each error-prone column. */
  public AssumedReliability(Cohort cohort, double[] reliabilities, double correlation) {
    super(cohort);
    Fault.require(cohort.family() == Family.LINEAR, "Only a linear model takes an assumed reliability.");
    Fault.require(reliabilities.length == layout.proneCount()
        && Arrays.stream(reliabilities).allMatch(value -> value > 0 && value <= 1) && Math.abs(correlation) <= 1,
        "Give each error-prone column a reliability in (0, 1], and a correlation in [-1, 1].");
    this.reliabilities = reliabilities.clone();
    this.correlation = correlation;
  }

  /** Whether such errors can exist, and leave the true values some variance of their own given the exact columns. */
  public boolean isPossible(Moments moments) {
    long withError = Arrays.stream(reliabilities).filter(value -> value < 1).count();
    return 1 + (withError - 1) * correlation >= 0
        && Inverses.isPositiveDefinite(onExact(moments).residualCovariance().minus(errors(moments)).value());
  }

  @Override
  SlopeEquations reduce(Moments moments) {
    Regression onExact = onExact(moments);
    return new SlopeEquations(layout,
        onExact.residualCovariance().minus(errors(moments)).pickRows(layout.measuredExposures()),
        onExact.coefficients());
  }

  @Override
  public Units units() {
    return cohort.firstUnits();
  }

  private Regression onExact(Moments moments) {
    return moments.of(cohort.everyone()).regress(layout.measured, layout.exact, Layer.COHORT);
  }

  private Matrix errors(Moments moments) {
    int count = layout.measured.length;
    Matrix observed = moments.of(cohort.everyone()).regress(layout.measured, Indices.range(0, 1), Layer.COHORT)
        .residualCovariance();
    Matrix spreads = Matrix.zeros(count, count);
    for (int j = 0; j < reliabilities.length; j++) {
      double spread = Math.sqrt((1 - reliabilities[j]) * observed.get(j, j));
      int[] at = {j};
      spreads = spreads.plus(
          observed.entry(j, j).mapped(spread, spread / (2 * observed.get(j, j))).embed(count, count, at, at));
    }
    Matrix common = new Matrix(DMatrixRMaj.wrap(count, count, Dense.filled(count * count, correlation)));
    return common.plus(Matrix.identity(count).times(1 - correlation)).transformedBy(spreads);
  }
}

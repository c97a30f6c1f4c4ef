package org.corrcal.estimator;

import java.util.Arrays;
import org.corrcal.algebra.Inverses;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Substudy;
import org.corrcal.core.Indices;
import org.corrcal.design.Layout;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;
import org.corrcal.rows.Units;

/**
 * A map from moments to coefficients. Writing {@link #solve} with the operations of {@link Matrix} is all a new
 * estimator needs for its influence values, sandwich and bootstrap. It may keep its solution for the data as they
 * are, which replicates on several threads then only read.
 */
public abstract class Estimator {
  public final Cohort cohort;
  public final Layout layout;

  protected Estimator(Cohort cohort) {
    this.cohort = cohort;
    layout = cohort.layout();
  }

  /** The coefficients on the standardised scale, as a column with any intercept first. */
  public abstract Matrix solve(Moments moments);

  /** The number of coefficients. */
  public int size() {
    return layout.regressors.length;
  }

  /** The coefficients in the caller's units. */
  public final Matrix coefficients(Moments moments) {
    return units().coefficients(solve(moments));
  }

  /**
   * The matrix, a row and column for each exposure, that the correction divides by: the estimate is unstable when
   * it may be singular. Empty when there is no such division.
   */
  public Matrix denominator(Moments moments) {
    return Matrix.zeros(0, 0);
  }

  /** A triangular map from the exposures to what is left of each by the exact columns and the exposures before it. */
  public final Matrix orthogonaliser(Moments moments) {
    Matrix spread = moments.of(cohort.everyone()).regress(layout.exposures, layout.exact, Layer.COHORT)
        .residualCovariance();
    return new Matrix(Inverses.ofUpperFactor(spread.value()));
  }

  /** The coefficients as a plain ratio with that denominator, which Fieller's method inverts. */
  public Matrix ratio(Moments moments) {
    return coefficients(moments);
  }

  /** The estimate of Cov(X | Z) that the method implies, where it could fail to be positive definite; else empty. */
  public Matrix trueCovariance(Moments moments) {
    return Matrix.zeros(0, 0);
  }

  /**
   * The estimator that the jackknife applies to these moments less a few people. One that iterates over rows gives a
   * step from its solution that needs moments alone.
   */
  public Estimator held(Moments moments) {
    return this;
  }

  /** The people of the cohort whom it gives less than their full weight. */
  public DownweightedRecords downweighted() {
    return DownweightedRecords.NONE;
  }

  /** The coefficients that a correction is for: the exposures' or, if there are none, the other slopes. */
  public int[] mainCoefficients() {
    int count = layout.regressors.length;
    return layout.exposures.length > 0 ? layout.exposures : Indices.range(Math.min(1, count - 1), count);
  }

  /** The factor on the subset's part of the influence values when the subset has this effective size. */
  public double inflation(double subsetSize) {
    return 1;
  }

  /** That factor for the subset at hand. */
  public double inflation() {
    return 1;
  }

  public Units units() {
    return cohort.trueUnits();
  }

  /** Refuses exposures that the exact columns explain: the denominator would be rounding error, which inverts. */
  protected final void requireVarying(Moments moments, Layer layer, int[] exposures) {
    Inverses.ofCrossProducts(moments.of(layer).value(), Indices.concat(layout.exact, exposures), layer.stage());
  }

  /** The same for those exposures that a substudy has. */
  protected final void requireVarying(Moments moments, Substudy substudy) {
    requireVarying(moments, substudy.rows,
        Arrays.stream(substudy.columns).filter(j -> j < layout.exposures.length).map(j -> layout.second[j]).toArray());
  }

  /** Refuses a partial subset that leaves the covariance of two errors unknown. */
  protected final void requireOverlaps() {
    if (cohort.sampling().isPartial()) {
      cohort.overlaps().requireAll();
    }
  }

  /** The cohort's least squares on the first measure, with 0 for a regressor that has none. */
  protected final Matrix naive(Moments moments) {
    return moments.of(cohort.everyone()).regress(layout.outcome, layout.recorded, cohort.everyone().stage())
        .coefficients().embedRows(layout.regressors.length, layout.recorded);
  }
}

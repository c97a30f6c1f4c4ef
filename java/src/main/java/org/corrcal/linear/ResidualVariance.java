package org.corrcal.linear;

import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.corrcal.design.Design;
import org.corrcal.design.Family;
import org.corrcal.design.Layout;
import org.corrcal.estimator.Estimator;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;

/** How far true outcomes lie from an estimator's line, for prediction intervals. */
public final class ResidualVariance {
  private ResidualVariance() {}

  /** The mean squared residual in the outcome's units, or NaN where a biomarker's error hides it. */
  public static double of(Estimator estimator, Moments moments) {
    Fault.require(estimator.cohort.family() == Family.LINEAR, "Only a linear model has a residual variance.");
    Layout layout = estimator.layout;
    int width = layout.first.length;
    Matrix residual = Matrix.identity(1).embedRows(width, layout.outcome)
        .minus(estimator.solve(moments).embedRows(width, layout.regressors));
    Matrix means = meanProducts(estimator, moments);
    double scale = estimator.units().scale(layout.outcome[0]);
    return means == null ? Double.NaN : residual.transpose().times(means).times(residual).get(0, 0) * scale * scale;
  }

  /** The mean cross-products of the row that the estimator's line is about, or null if they cannot be known. */
  private static Matrix meanProducts(Estimator estimator, Moments moments) {
    Cohort cohort = estimator.cohort;
    Layout layout = estimator.layout;
    boolean observedExposures = estimator instanceof Prediction;
    if (estimator instanceof Naive || observedExposures && !layout.outcomeHasError) {
      return mean(moments.of(cohort.everyone()));
    }
    if (cohort.design().isValidation() && cohort.hasCovariates()) {
      int[] row = observedExposures
          ? Indices.concat(layout.regressors, Indices.pick(layout.reference, layout.outcome)) : layout.reference;
      Layer rows = observedExposures ? cohort.twoPhase().subset(layout.measuredOutcome()) : cohort.twoPhase().subset();
      boolean tooFew = cohort.sampling().isPartial() && rows.size() <= layout.first.length;
      return tooFew ? null : mean(moments.of(rows).pick(row, row));
    }
    if (cohort.design().has(Design.Trait.BIOMARKERS)) {
      return null;
    }
    int width = layout.first.length;
    ErrorMoments errors = new ErrorMoments(cohort, moments);
    int[] corrected = observedExposures ? layout.measuredOutcome() : Indices.range(0, layout.measured.length);
    Matrix centring = Matrix.identity(width).minus(errors.mean.pickRows(corrected)
        .embed(width, width, Indices.pick(layout.measured, corrected), new int[] {0}));
    Matrix truth = mean(errors.observed).transformedBy(centring)
        .minus(errors.covariance.embed(width, width, layout.measured, layout.measured));
    return !observedExposures ? truth
        : truth.plus(errors.ofExposures(errors.covariance).embed(width, width, layout.exposures, layout.exposures));
  }

  private static Matrix mean(Matrix sums) {
    return sums.over(sums.total());
  }
}

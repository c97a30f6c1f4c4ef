package org.corrcal.estimator;

import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Layout;
import org.corrcal.cohort.Moments;
import org.corrcal.core.Indices;

/** How far true outcomes lie from an estimator's line, for prediction intervals. */
public final class ResidualVariance {
  private ResidualVariance() {}

  /** The mean squared residual in the outcome's units, or NaN where a biomarker's error hides it. */
  public static double of(Estimator estimator, Moments moments) {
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
    if (cohort.design().isValidation()) {
      int[] row = observedExposures
          ? Indices.concat(layout.regressors, Indices.pick(layout.reference, layout.outcome)) : layout.reference;
      return mean(moments.of(cohort.twoPhase().subset()).pick(row, row));
    }
    if (cohort.design().isTwoPhase()) {
      return null;
    }
    int width = layout.first.length;
    ErrorMoments errors = new ErrorMoments(cohort, moments);
    Matrix truth = mean(errors.observed).minus(errors.covariance.embed(width, width, layout.measured, layout.measured));
    return !observedExposures ? truth
        : truth.plus(errors.ofExposures(errors.covariance).embed(width, width, layout.exposures, layout.exposures));
  }

  private static Matrix mean(Matrix sums) {
    return sums.over(sums.total());
  }
}

package org.corrcal.diagnosis;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Matrix;
import org.corrcal.algebra.Regression;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Indices;
import org.corrcal.design.Family;
import org.corrcal.design.Layout;
import org.corrcal.linear.Calibrator;
import org.corrcal.moments.Moments;
import org.corrcal.nonlinear.CalibratedOutcome;
import org.corrcal.rows.Layer;

/**
 * Whether skew biases calibration in a logistic, Poisson or Cox model. The truth is then not a straight line in the
 * reading, and the events fall where the line is worst. docs/likelihood.md has the rule.
 */
public final class SkewedExposure {
  /** The first-order bias, as a share of the slope. It is two to three times the bias that results. */
  private static final double SLIGHT = 0.15;
  /** In standard errors. */
  private static final double BEYOND_CHANCE = 3.5;
  /** In standard deviations: a few gross errors must not pass for skew. */
  private static final double LARGEST = 4;
  private static final int MOST_ROWS = 20_000;

  /** Of the calibrated linear predictor, given the covariates. */
  public final double skewness;
  public final boolean flagged;

  /** {@code unexplained} is the variance of the true linear predictor about the calibrated one. */
  public SkewedExposure(Cohort cohort, Moments moments, CalibratedOutcome estimator, double unexplained) {
    Cohort wide = cohort.calibrating();
    Layout layout = wide.layout();
    Matrix slopes = new Matrix(Dense.column(Indices.pick(estimator.evaluation(moments).coefficients,
        cohort.layout().exposures))).transpose();
    Regression given = moments.of(wide.everyone()).regress(layout.exposures, layout.exact, Layer.COHORT);
    Matrix map = slopes.times(Calibrator.of(wide).map(moments, 1).pick(layout.exposures, layout.exposures));
    double explained = given.residualCovariance().transformedBy(map).get(0, 0);
    int size = wide.everyone().size();
    int step = (size + MOST_ROWS - 1) / MOST_ROWS;
    int[] rows = IntStream.range(0, size / step).map(i -> i * step).toArray();
    Layer few = wide.everyone().at(rows);
    double[] weights = moments.weights(few);
    double[] scores = Residuals.apply(few, map.times(given.residualMap()))[0];
    Arrays.setAll(scores, i -> Math.max(-LARGEST, Math.min(LARGEST, scores[i] / Math.sqrt(explained))));
    double[] centred = Covariation.centred(scores, weights);
    // Less what the estimated mean takes out of the third moment.
    double[] terms = Dense.multiply(Arrays.stream(centred).map(z -> z * (z * z - 3)).toArray(), weights);
    double total = Arrays.stream(terms).sum();
    skewness = total / Arrays.stream(weights).sum();
    double reliability = explained / (explained + unexplained);
    double bias = skewness * Math.sqrt(explained) * (1 / (reliability * reliability) - 1) / 2;
    if (cohort.family() == Family.LOGISTIC) {
      double[] outcomes = Indices.pick(cohort.firstResponse().values, rows);
      bias *= 1 - 2 * Dense.dot(outcomes, weights) / Arrays.stream(weights).sum();
    }
    flagged = Math.abs(bias) > SLIGHT && Math.abs(total) > BEYOND_CHANCE * Math.sqrt(Dense.dot(terms, terms));
  }
}

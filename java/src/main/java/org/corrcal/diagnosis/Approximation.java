package org.corrcal.diagnosis;

import java.util.Arrays;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Indices;
import org.corrcal.design.Design;
import org.corrcal.design.Family;
import org.corrcal.design.Layout;
import org.corrcal.linear.Calibrator;
import org.corrcal.moments.Moments;
import org.corrcal.nonlinear.CalibratedOutcome;
import org.corrcal.outcome.Evaluation;
import org.corrcal.rows.Layer;

/** How far calibration is from exact in a logistic, Poisson or Cox model. */
public final class Approximation {
  public enum Verdict { TOLERABLE, SLOPES_TOO_SMALL, SLOPES_IN_DOUBT, RATES_TOO_HIGH }

  private static final double TOLERABLE_BIAS = 0.05;
  private static final double TOLERABLE_EXCESS = 0.1;
  /** Past this variance the predicted bias is itself in doubt. */
  private static final double TOLERABLE_VARIANCE = 0.5;
  /** In standard errors: how far from what the outcome shows a variance may be put. */
  private static final double MARGIN = 1.5;

  /** Of the true linear predictor about the calibrated one. */
  public final double variance;
  /** The share by which that shrinks the slopes. */
  public final double shrinkage;
  /** The share by which it raises a Poisson model's rates. */
  public final double excess;
  public final Verdict verdict;

  /** Found once for a study, since it takes a pass over the rows and two checks ask for it. */
  public static Approximation of(Cohort cohort, Moments moments, CalibratedOutcome estimator) {
    return cohort.shared("approximation", Approximation.class, () -> new Approximation(cohort, moments, estimator));
  }

  private Approximation(Cohort cohort, Moments moments, CalibratedOutcome estimator) {
    Layout layout = cohort.layout();
    Evaluation fit = estimator.evaluation(moments);
    Matrix slopes = new Matrix(Dense.column(Indices.pick(fit.coefficients, layout.exposures))).transpose();
    double most = estimator.uncertainty(moments).transformedBy(slopes).get(0, 0);
    boolean unrepeated = cohort.design().has(Design.Trait.BIOMARKERS)
        && Arrays.stream(layout.measuredExposures()).anyMatch(j -> cohort.changes(j).size() == 0);
    variance = Math.max(0, unrepeated ? Math.min(most, withoutRepeats(cohort, moments, fit, slopes)) : most);
    shrinkage = 1 - 1 / (1 + variance * fit.shrinkage());
    excess = Math.expm1(variance / 2);
    if (cohort.family() != Family.LOGISTIC && !cohort.family().isCox()) {
      verdict = excess > TOLERABLE_EXCESS ? Verdict.RATES_TOO_HIGH : Verdict.TOLERABLE;
    } else if (shrinkage > TOLERABLE_BIAS) {
      verdict = Verdict.SLOPES_TOO_SMALL;
    } else {
      verdict = variance > TOLERABLE_VARIANCE ? Verdict.SLOPES_IN_DOUBT : Verdict.TOLERABLE;
    }
  }

  /**
   * A biomarker's scatter about the calibrated value holds its own error, which does no harm. So take the variance that
   * the calibration implies if the first measure is the truth plus noise. That is too small for a first measure that
   * flattens the truth, and anything for one in other units, so keep it near what the outcome shows.
   */
  private static double withoutRepeats(Cohort cohort, Moments moments, Evaluation fit, Matrix slopes) {
    Cohort wide = cohort.calibrating();
    Layout layout = wide.layout();
    Matrix attenuation = Calibrator.of(wide).map(moments, 1).pick(layout.exposures, layout.exposures);
    Matrix observed = moments.of(wide.everyone()).regress(layout.exposures, layout.exact, Layer.COHORT)
        .residualCovariance();
    double implied = attenuation.times(observed).minus(observed.transformedBy(attenuation)).transformedBy(slopes)
        .get(0, 0);
    if (cohort.sampling().isExternal()) {
      return implied;
    }
    double shown = 0;
    double error = 0;
    for (int[] remeasured : wide.twoPhase().alike()) {
      double[] part = shownByOutcome(wide, moments, fit, slopes, remeasured);
      shown += part[0];
      error = Math.hypot(error, part[1]);
    }
    return error > 0 ? Math.max(shown - MARGIN * error, Math.min(shown + MARGIN * error, implied)) : implied;
  }

  /**
   * One substudy's part in the variance, and its standard error. Of the biomarkers' scatter, only what is true goes
   * with the outcome's residuals: their covariance is that variance times the mean information.
   */
  private static double[] shownByOutcome(Cohort wide, Moments moments, Evaluation fit, Matrix slopes, int[] columns) {
    Layout layout = wide.layout();
    Layer rows = wide.twoPhase().subset(columns);
    int[] exposures = Arrays.stream(columns).filter(j -> j < layout.exposures.length).toArray();
    double[][] scatter = Residuals.of(rows, moments, Indices.pick(layout.second, exposures), layout.regressors);
    double[] outcomes = wide.firstResponse().values;
    double[] all = fit.residuals();
    double[] weights = moments.weights(rows);
    double[] predictor = new double[rows.size()];
    double[] residuals = new double[rows.size()];
    double information = 0;
    double total = 0;
    for (int i = 0; i < residuals.length; i++) {
      for (int j = 0; j < exposures.length; j++) {
        predictor[i] += slopes.get(0, exposures[j]) * scatter[j][i];
      }
      residuals[i] = all[rows.person(i)];
      double mean = outcomes[rows.person(i)] - residuals[i];
      information += weights[i] * (wide.family() == Family.LOGISTIC ? mean * (1 - mean) : mean);
      total += weights[i];
    }
    Covariation test = new Covariation(rows, moments, residuals, predictor, layout.regressors.length);
    return new double[] {test.covariance * total / information, test.error * total / information};
  }
}

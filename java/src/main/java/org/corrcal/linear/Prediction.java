package org.corrcal.linear;

import org.corrcal.algebra.Matrix;
import org.corrcal.core.Indices;
import org.corrcal.design.Family;
import org.corrcal.estimator.DownweightedRecords;
import org.corrcal.estimator.Estimator;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Units;

/** The coefficients that predict the true outcome from one error-prone measure: calibrate it, then apply the model. */
public final class Prediction extends Estimator {
  public final Estimator model;
  private final Calibrator calibrator;

  public Prediction(Estimator model) {
    super(model.cohort.asRecorded());
    this.model = model;
    calibrator = Calibrator.of(cohort.calibrating());
  }

  @Override
  public Matrix solve(Moments moments) {
    int[] columns = Indices.range(layout.regressors.length - size(), layout.regressors.length);
    return map(moments).pick(columns, columns).times(model.solve(moments));
  }

  /**
   * Takes the coefficients of the true regressors, the constant's included, to those of the first measure and then of
   * any columns that stand for risk sets.
   */
  public Matrix map(Moments moments) {
    return calibrator.map(moments, 1).pick(layout.regressors, cohort.calibrating().layout().regressors).transpose();
  }

  @Override
  public Estimator held(Moments moments) {
    return new Prediction(model.held(moments));
  }

  @Override
  public int size() {
    return model.size();
  }

  @Override
  public DownweightedRecords downweighted() {
    return model.downweighted();
  }

  @Override
  public int[] mainCoefficients() {
    return model.mainCoefficients();
  }

  @Override
  public double inflation() {
    return model.inflation();
  }

  @Override
  public Units units() {
    return cohort.family() == Family.LINEAR ? cohort.firstUnits().withOutcomeOf(cohort.trueUnits())
        : cohort.firstUnits().ofLinearPredictor(!cohort.family().isCox());
  }
}

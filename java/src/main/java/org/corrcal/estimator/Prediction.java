package org.corrcal.estimator;

import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Moments;
import org.corrcal.cohort.Units;

/** The coefficients that predict the true outcome from one error-prone measure: calibrate it, then apply the model. */
final class Prediction extends Estimator {
  private final Estimator model;
  private final Calibrator calibrator;

  Prediction(Estimator model) {
    super(model.cohort);
    this.model = model;
    calibrator = Calibrator.of(cohort);
  }

  @Override
  public Matrix solve(Moments moments) {
    return calibrator.map(moments, 1).pick(layout.regressors, layout.regressors).transpose()
        .times(model.solve(moments));
  }

  @Override
  public double inflation() {
    return model.inflation();
  }

  @Override
  Units units() {
    return cohort.firstUnits().withOutcomeOf(cohort.trueUnits());
  }
}

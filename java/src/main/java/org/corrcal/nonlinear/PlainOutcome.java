package org.corrcal.nonlinear;

import org.corrcal.cohort.Cohort;
import org.corrcal.core.Indices;
import org.corrcal.design.Response;
import org.corrcal.moments.Moments;
import org.corrcal.outcome.OutcomeModel;
import org.corrcal.rows.Layer;
import org.corrcal.rows.Units;

/** The outcome model as it stands: on the cohort's first measure, or on the subset's true values. */
public final class PlainOutcome extends OutcomeEstimator {
  final OutcomeModel model;
  private final Units units;

  private PlainOutcome(Cohort cohort, Layer rows, Response response, Units units) {
    super(cohort);
    model = OutcomeModel.of(cohort.family(), rows.requireRoomFor(layout.regressors.length), response);
    this.units = units;
  }

  /** Like {@link #subset}, it is made once for a cohort, so that every method shares its sort and its fit. */
  public static PlainOutcome naive(Cohort cohort) {
    return cohort.shared("naive", PlainOutcome.class, () -> new PlainOutcome(cohort,
        cohort.everyone().select(cohort.layout().recorded), cohort.firstResponse(), cohort.firstUnits()));
  }

  public static PlainOutcome subset(Cohort cohort) {
    int[] columns = Indices.pick(cohort.layout().reference, cohort.layout().regressors);
    return cohort.shared("subset", PlainOutcome.class, () -> new PlainOutcome(cohort,
        cohort.twoPhase().subset().select(columns), cohort.trueResponse(), cohort.trueUnits()));
  }

  @Override
  Solution fit(Moments moments, Solution whole) {
    return new ModelFit(model, model.rows, moments, start(whole));
  }

  @Override
  Units regressorUnits() {
    return units;
  }
}

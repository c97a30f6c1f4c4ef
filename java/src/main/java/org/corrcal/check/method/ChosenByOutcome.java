package org.corrcal.check.method;

import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.design.Design;
import org.corrcal.diagnosis.SelectedRepeats;

/** A subset that follows the recorded outcome, where the fit takes it to be a random sample. */
public final class ChosenByOutcome implements Check {
  @Override
  public void run(CheckedFit fit) {
    if (fit.sampling.isUnequal() || fit.sampling.isExternal()) {
      return;
    }
    CheckedFit tested = fit.inSurveyClusters();
    double shift = OutcomeSelection.shift(tested.cohort, tested.moments());
    if (shift == 0) {
      return;
    }
    SelectedRepeats harm = SelectedRepeats.of(tested.cohort, tested.moments(), tested.estimator(), fit.method);
    boolean compared = harm.coefficient >= 0;
    boolean cox = fit.cohort.family().isCox();
    if (harm.flagged) {
      fit.report("not_random").phrase("more", shift > 0 ? (cox ? "commoner" : "higher") : cox ? "rarer" : "lower")
          .phrase("harm", compared ? "first_readings_differ" : "can_bias").figure("unselected", harm.unselected)
          .figure("column", fit.columnOf(harm.coefficient)).phrase("otherwise", compared ? "or_known" : null)
          .phrase("advice", fit.has(Design.Trait.TWO_PHASES) ? "give_prob" : "keep_random_repeats");
    }
  }
}

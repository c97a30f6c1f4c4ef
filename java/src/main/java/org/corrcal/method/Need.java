package org.corrcal.method;

import java.util.Arrays;
import java.util.function.Predicate;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Fault;
import org.corrcal.design.Design;
import org.corrcal.design.Family;

/** What a method may need of the data. Each description completes "This method needs ...". */
public enum Need {
  SUBSET("a subset with repeats, true values or biomarkers", cohort -> cohort.design().has(Design.Trait.SUBSET)),
  ERROR_COVARIANCE("the covariance of the first measure's errors, which biomarkers do not give",
      cohort -> !cohort.design().has(Design.Trait.BIOMARKERS)),
  TRUE_VALUES("true values, `me_validation()`, in this model",
      cohort -> cohort.family() == Family.LINEAR || cohort.design().isValidation()),
  EXACT_OUTCOME("an outcome without error: in this model only an internal validation subset can correct one",
      cohort -> cohort.family() == Family.LINEAR || !cohort.layout().outcomeHasError),
  CLASSICAL_ERROR("repeats or a known error, `me_reliability()` or `me_known()`",
      cohort -> cohort.design().has(Design.Trait.CLASSICAL_ERROR)),
  MEAN_MODEL("a logistic or Poisson model", cohort -> cohort.family() != Family.LINEAR && !cohort.family().isCox()),
  TWO_PHASES("a validation or biomarker subset", cohort -> cohort.design().isTwoPhase()),
  INTERNAL_SUBSET("a subset of the cohort itself, not an external study", cohort -> !cohort.sampling().isExternal()),
  LINEAR_OR_INTERNAL(INTERNAL_SUBSET.description,
      cohort -> cohort.family() == Family.LINEAR || INTERNAL_SUBSET.isMet(cohort)),
  WHOLE_ROWS("one subset, in which every row has every second measure: leave out `.partial = TRUE`",
      cohort -> !cohort.sampling().isPartial()),
  BIOMARKER_REPEATS("a repeat of every exposure's biomarker in some rows, to correct for the biomarker's own error",
      cohort -> !hasExposureBiomarkers(cohort) || cohort.twoPhase().repeated().size() > 0),
  FIRST_MEASURES("a first measure of every variable: with `.only`, use \"adaptive\", \"raking\" or \"subset\"",
      cohort -> cohort.layout().unrecorded.length == 0),
  COVARIATES("the exact covariates in the external study `.data`", Cohort::hasCovariates),
  OUTCOME("the outcome in the external study `.data`", Need::hasOutcome);

  private final String description;
  private final Predicate<Cohort> test;

  Need(String description, Predicate<Cohort> test) {
    this.description = description;
    this.test = test;
  }

  public boolean isMet(Cohort cohort) {
    return test.test(cohort);
  }

  /** Throws a "method" fault unless it is met. */
  public void require(Cohort cohort) {
    if (!isMet(cohort)) {
      throw new Fault("method", description);
    }
  }

  static boolean hasExposureBiomarkers(Cohort cohort) {
    return cohort.design().has(Design.Trait.BIOMARKERS) && cohort.layout().exposures.length > 0;
  }

  /** An external study that has no outcome is given a constant in its place. */
  private static boolean hasOutcome(Cohort cohort) {
    return !cohort.sampling().isExternal()
        || Arrays.stream(cohort.subsetFirst().readAll()[cohort.layout().outcome[0]]).distinct().count() > 1;
  }
}

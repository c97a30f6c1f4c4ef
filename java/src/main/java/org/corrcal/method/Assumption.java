package org.corrcal.method;

/** What a method may take for granted under some designs. The guards check each where the data allow. */
public enum Assumption {
  /** The errors are independent of the true exposures and the covariates, so one covariance serves everyone. */
  INDEPENDENT_ERRORS,
  /** An exposure's error tells nothing of the true outcome. */
  NONDIFFERENTIAL_ERRORS,
  /** The subset can speak for every first measure in the cohort, however far out. */
  NO_GROSS_ERRORS,
  /** A biomarker is the truth. */
  EXACT_BIOMARKERS
}

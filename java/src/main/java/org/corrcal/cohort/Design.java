package org.corrcal.cohort;

import java.util.Locale;
import org.corrcal.core.Fault;

/** What is known about the errors. */
public enum Design {
  /** Repeats of the error-prone measure. */
  RELIABILITY,
  /** The truth, in a subset. */
  VALIDATION,
  /** The truth, in a subset, with errors taken to be independent of the exposures and covariates. */
  VALIDATION_INDEPENDENT,
  /** An unbiased measure with independent error, in a subset. */
  BIOMARKER,
  /** No subset: the covariance of the errors is given. */
  KNOWN;

  /** The design with this name in lower case. */
  public static Design named(String name) {
    for (Design design : values()) {
      if (design.name().toLowerCase(Locale.ROOT).equals(name)) {
        return design;
      }
    }
    throw new Fault("argument", "Unknown design \"" + name + "\".");
  }

  public boolean isValidation() {
    return this == VALIDATION || this == VALIDATION_INDEPENDENT;
  }

  /** Whether the second measure is another instrument, whose scale is the one the coefficients refer to. */
  public boolean isTwoPhase() {
    return isValidation() || this == BIOMARKER;
  }
}

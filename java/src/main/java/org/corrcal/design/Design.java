package org.corrcal.design;

import java.util.List;
import java.util.Locale;
import org.corrcal.core.Fault;

/**
 * The one table of designs: what is known about the errors. Ask a design what it {@link #has}, never which it is. R
 * reads a copy: run scripts/catalogue.R after changing it.
 */
public enum Design {
  RELIABILITY("reliability", "repeat", "calibration",
      Trait.SUBSET, Trait.REPEATS, Trait.CLASSICAL_ERROR, Trait.INDEPENDENT_ERRORS),
  VALIDATION("validation", "true value", "adaptive",
      Trait.SUBSET, Trait.TWO_PHASES, Trait.TRUE_VALUES),
  VALIDATION_INDEPENDENT("validation", "true value", "adaptive",
      Trait.SUBSET, Trait.TWO_PHASES, Trait.TRUE_VALUES, Trait.INDEPENDENT_ERRORS),
  BIOMARKER("biomarker", "biomarker", "calibration",
      Trait.SUBSET, Trait.TWO_PHASES, Trait.BIOMARKERS),
  KNOWN("known error covariance", "", "calibration",
      Trait.GIVEN_COVARIANCE, Trait.CLASSICAL_ERROR, Trait.INDEPENDENT_ERRORS);

  /** What a design may have. */
  public enum Trait {
    /** Some people have a second measure. */
    SUBSET,
    /** The second measure is another instrument, whose scale is the one the coefficients refer to. */
    TWO_PHASES,
    /** The second measure is the truth. */
    TRUE_VALUES,
    /** The second measure is unbiased, with an independent error of its own. */
    BIOMARKERS,
    /** The second measure repeats the first. */
    REPEATS,
    /** The covariance of the errors is given. */
    GIVEN_COVARIANCE,
    /** A measure is the truth plus noise, which the design has no means to check. */
    CLASSICAL_ERROR,
    /** The errors are taken to be independent of the true exposures and the covariates. */
    INDEPENDENT_ERRORS
  }

  private final String label;
  private final String secondMeasure;
  private final String defaultMethod;
  private final List<Trait> traits;

  Design(String label, String secondMeasure, String defaultMethod, Trait... traits) {
    this.label = label;
    this.secondMeasure = secondMeasure;
    this.defaultMethod = defaultMethod;
    this.traits = List.of(traits);
  }

  /** The design with this name in lower case. */
  public static Design named(String name) {
    for (Design design : values()) {
      if (design.name().toLowerCase(Locale.ROOT).equals(name)) {
        return design;
      }
    }
    throw new Fault("argument", "Unknown design \"" + name + "\".");
  }

  public String label() {
    return label;
  }

  /** What to call a second measure; empty if there is none. */
  public String secondMeasure() {
    return secondMeasure;
  }

  /** The method that a logistic, Poisson or Cox model gets when its second measures are the cohort's own. */
  public String defaultMethod() {
    return defaultMethod;
  }

  public List<Trait> traits() {
    return traits;
  }

  public boolean has(Trait trait) {
    return traits.contains(trait);
  }

  /** The design without an assumption that its caller added, and that its data can therefore check. */
  public Design checkable() {
    return this == VALIDATION_INDEPENDENT ? VALIDATION : this;
  }

  /** Short for having {@link Trait#TRUE_VALUES}. */
  public boolean isValidation() {
    return has(Trait.TRUE_VALUES);
  }

  /** Short for having {@link Trait#TWO_PHASES}. */
  public boolean isTwoPhase() {
    return has(Trait.TWO_PHASES);
  }
}

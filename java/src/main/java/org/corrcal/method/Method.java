package org.corrcal.method;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Fault;
import org.corrcal.design.Design;
import org.corrcal.design.Family;

/**
 * The one table of methods, from the least to the most that each makes of the data, which is the order of display. R
 * reads a copy: run scripts/catalogue.R after changing it.
 */
public enum Method {
  NAIVE(label("naive (uncorrected)").serves("rclm", "rcglm", "rccox")
      .has(Trait.UNCORRECTED, Trait.FIRST_MEASURES_ONLY).needs(Need.FIRST_MEASURES)),
  SUBSET_NAIVE(label("subset alone, uncorrected").serves("rclm").has(Trait.UNCORRECTED, Trait.SUBSET_ONLY)
      .needs(Need.TWO_PHASES, Need.INTERNAL_SUBSET, Need.WHOLE_ROWS, Need.FIRST_MEASURES)
      .assumes(Assumption.EXACT_BIOMARKERS, Design.BIOMARKER)),
  SUBSET(label("subset alone").serves("rclm", "rcglm", "rccox").has(Trait.SUBSET_ONLY)
      .needs(Need.TRUE_VALUES, Need.TWO_PHASES, Need.INTERNAL_SUBSET, Need.WHOLE_ROWS, Need.BIOMARKER_REPEATS)),
  RAKING(label("raking").serves("rclm", "rcglm", "rccox").has(Trait.SURVEY_WEIGHTS, Trait.PREDICTORS)
      .assumes(Assumption.NO_GROSS_ERRORS, Design.values())
      .needs(Need.TRUE_VALUES, Need.TWO_PHASES, Need.INTERNAL_SUBSET, Need.WHOLE_ROWS, Need.BIOMARKER_REPEATS)),
  MOMENTS(label("moment correction").serves("rclm")
      .assumes(Assumption.NO_GROSS_ERRORS, Design.values())
      .needs(Need.ERROR_COVARIANCE, Need.FIRST_MEASURES)
      .assumes(Assumption.INDEPENDENT_ERRORS, Design.values())
      .assumes(Assumption.NONDIFFERENTIAL_ERRORS, Design.values())),
  CALIBRATION(label("regression calibration").serves("rclm", "rcglm", "rccox").has(Trait.CALIBRATED_VALUES)
      .assumes(Assumption.NO_GROSS_ERRORS, Design.values())
      .needs(Need.FIRST_MEASURES, Need.EXACT_OUTCOME, Need.COVARIATES)
      .assumes(Assumption.INDEPENDENT_ERRORS, Design.RELIABILITY, Design.VALIDATION_INDEPENDENT, Design.KNOWN)
      .assumes(Assumption.NONDIFFERENTIAL_ERRORS, Design.values())),
  SCORE(label("conditional score").serves("rcglm").intervals("wald", "percentile", "bca")
      .needs(Need.MEAN_MODEL, Need.CLASSICAL_ERROR, Need.EXACT_OUTCOME)
      .assumes(Assumption.INDEPENDENT_ERRORS, Design.RELIABILITY, Design.KNOWN)
      .assumes(Assumption.NONDIFFERENTIAL_ERRORS, Design.RELIABILITY, Design.KNOWN)),
  EFFICIENT(label("efficient estimator").serves("rclm").has(Trait.PREDICTORS)
      .assumes(Assumption.NO_GROSS_ERRORS, Design.values())
      .needs(Need.SUBSET, Need.COVARIATES, Need.OUTCOME, Need.FIRST_MEASURES)
      .assumes(Assumption.INDEPENDENT_ERRORS, Design.RELIABILITY)
      .assumes(Assumption.NONDIFFERENTIAL_ERRORS, Design.RELIABILITY, Design.BIOMARKER)),
  ADAPTIVE(label("adaptive estimator").serves("rclm", "rcglm", "rccox").variance("jackknife")
      .has(Trait.ROBUST, Trait.PREDICTORS)
      .needs(Need.TRUE_VALUES, Need.SUBSET, Need.COVARIATES, Need.LINEAR_OR_INTERNAL)
      .assumes(Assumption.INDEPENDENT_ERRORS, Design.RELIABILITY)
      .assumes(Assumption.NONDIFFERENTIAL_ERRORS, Design.RELIABILITY, Design.BIOMARKER)),
  LIKELIHOOD(label("likelihood, integrated over the true exposure").serves("rclm", "rcglm", "rccox")
      .has(Trait.INTEGRATES).intervals("wald")
      .needs(Need.FIRST_MEASURES, Need.EXACT_OUTCOME, Need.WHOLE_ROWS, Need.BIOMARKER_REPEATS, Need.COVARIATES)
      .assumes(Assumption.INDEPENDENT_ERRORS, Design.RELIABILITY, Design.KNOWN)
      .assumes(Assumption.NONDIFFERENTIAL_ERRORS, Design.values()));

  /** What a method may be like. Ask a method what it {@link #has}, never which it is. */
  public enum Trait {
    /** It is shown for comparison, and corrects nothing. */
    UNCORRECTED,
    /** It uses neither second measures nor anything else known of the errors. */
    FIRST_MEASURES_ONLY,
    /** It uses no row outside the subset. */
    SUBSET_ONLY,
    /** Its weights are raked by the survey package. */
    SURVEY_WEIGHTS,
    /** It fits the outcome model to calibrated values. */
    CALIBRATED_VALUES,
    /** It discounts implausible first measures. */
    ROBUST,
    /** Its first measures are predictions of the truth, where the study has predictors. */
    PREDICTORS,
    /** It integrates over the true exposure, so takes any function of it. The package {@code likelihood} fits it. */
    INTEGRATES
  }

  private final Row row;

  Method(Row row) {
    this.row = row;
  }

  /** The method with this name in lower case. */
  public static Method named(String name) {
    return Arrays.stream(values()).filter(method -> method.key().equals(name)).findFirst()
        .orElseThrow(() -> new Fault("argument", "Unknown method \"" + name + "\"."));
  }

  /** Its name in lower case. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String label() {
    return row.label;
  }

  private static Row label(String label) {
    return new Row(label);
  }

  /** The outcome models that offer it, by the names of their R functions. */
  public List<String> models() {
    return row.models;
  }

  public List<Trait> traits() {
    return row.traits;
  }

  public boolean has(Trait trait) {
    return row.traits.contains(trait);
  }

  public List<Need> needs() {
    return row.needs;
  }

  /** The kind of variance that it gets unless another is asked for. */
  public String variance() {
    return row.variance;
  }

  public List<String> intervals() {
    return row.intervals;
  }

  /** The designs under which it makes this assumption. */
  public List<Design> designsAssuming(Assumption assumption) {
    return row.assumptions.getOrDefault(assumption, List.of());
  }

  public boolean assumes(Assumption assumption, Design design) {
    return designsAssuming(assumption).contains(design);
  }

  /** Whether it serves this cohort's outcome model, and the cohort has all that it needs. */
  public boolean suits(Cohort cohort) {
    String model = cohort.family() == Family.LINEAR ? "rclm" : cohort.family().isCox() ? "rccox" : "rcglm";
    return row.models.contains(model) && row.needs.stream().allMatch(need -> need.isMet(cohort));
  }

  /** This method or, if it makes no use of the errors, the simplest that does. */
  public Method correcting(Cohort cohort) {
    return !has(Trait.FIRST_MEASURES_ONLY) ? this : Need.EXACT_OUTCOME.isMet(cohort) ? CALIBRATION : SUBSET;
  }

  /** Throws a "method" fault that names the first thing it needs and this cohort lacks. */
  public void requireNeeds(Cohort cohort) {
    row.needs.forEach(need -> need.require(cohort));
  }

  /** One method's entries, with the defaults. */
  private static final class Row {
    private final String label;
    private final Map<Assumption, List<Design>> assumptions = new EnumMap<>(Assumption.class);
    private List<String> models = List.of();
    private List<Trait> traits = List.of();
    private List<Need> needs = List.of();
    private String variance = "sandwich";
    private List<String> intervals = List.of("wald", "fieller", "percentile", "bca");

    Row(String label) {
      this.label = label;
    }

    Row serves(String... names) {
      models = List.of(names);
      return this;
    }

    Row has(Trait... own) {
      traits = List.of(own);
      return this;
    }

    Row needs(Need... needed) {
      needs = List.of(needed);
      return this;
    }

    Row assumes(Assumption assumption, Design... designs) {
      assumptions.put(assumption, List.of(designs));
      return this;
    }

    Row variance(String kind) {
      variance = kind;
      return this;
    }

    Row intervals(String... kinds) {
      intervals = List.of(kinds);
      return this;
    }
  }
}

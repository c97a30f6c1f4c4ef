package org.corrcal.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import org.corrcal.core.Flat;
import org.corrcal.core.Indices;
import org.corrcal.core.Streams;
import org.corrcal.design.Design;
import org.corrcal.simulation.Fields.Range;

/**
 * A checked description of a study, with the fields of docs/simulation.md. "Regressors" are the exposures and then the
 * covariates; "measured" variables are the exposures, the outcome and any survival time.
 */
public final class Scenario {
  static final List<String> FIELDS = join(List.of("design", "N", "n", "n_repeat", "beta_x", "beta_z", "intercept",
      "residual_sd", "mean", "sd", "cor", "error_sd_x", "error_sd_y", "error_cor", "errors", "error_shape",
      "error_prob", "extra_prob_y", "extra_sd_y", "bias", "residual_cor_x", "residual_cor_y", "biomarker_sd_x",
      "biomarker_sd_y", "independent", "outcome", "name"), Events.FIELDS);

  private static final int MOST_ROWS = 100_000_000;
  private static final int MOST_REGRESSORS = 999;
  private static final int MOST_REPEATS = 20;
  private static final String INTERCEPT = "intercept";
  private static final double SINGULAR = 1e-10;

  final Design design;
  final int rows;
  /** For each occasion of the second measure, how many have it. */
  final int[] subsetSizes;
  final int exposures;
  /** The intercept, then the regressors. */
  final double[] coefficients;
  /** Null for a linear model. */
  final Events events;
  final double residualSd;
  final double[] means;
  final double[] sds;
  /** The Cholesky factor of the regressors' correlations. */
  final double[][] regressorFactor;
  final double[] errorSds;
  /** The Cholesky factor of the correlations of the residual and then the measured variables' errors. */
  final double[][] errorFactor;
  final ErrorShape shape;
  final double errorProbability;
  final double extraProbability;
  final double extraSd;
  /** For each measured variable, its systematic error's coefficients on 1, the regressors and the outcome. */
  final double[][] bias;
  final double[] biomarkerSds;

  private Scenario(Fields fields) {
    design = readDesign(fields);
    rows = fields.count("N", 3, MOST_ROWS);
    int subset = fields.count("n", 1, rows);
    subsetSizes = Indices.concat(new int[] {subset}, fields.fallingCounts("n_repeat", subset));
    require(subsetSizes.length <= MOST_REPEATS + 1, "n_repeat", "may have at most " + MOST_REPEATS + " numbers");
    require(subsetSizes.length == 1 || !design.isValidation(), "n_repeat", "does not apply to a validation subset");

    List<String> prone = fields.object("beta_x", "named numbers").keys();
    List<String> exact = fields.object("beta_z", "named numbers").keys();
    List<String> regressors = join(prone, exact);
    events = Events.read(fields);
    List<String> outcome = List.of(fields.text("outcome"));
    List<String> time = hasTimes() ? List.of(Events.TIME) : List.of();
    checkNames(regressors, outcome, time);
    require(rows >= regressors.size() + 3, "N", "must be at least " + (regressors.size() + 3) + " for this model");
    exposures = prone.size();
    coefficients = Flat.join(new double[] {fields.number(INTERCEPT, Range.ANY)}, slopes(fields, "beta_x", prone),
        slopes(fields, "beta_z", exact));
    residualSd = fields.number("residual_sd", Range.POSITIVE);
    means = fields.each("mean", regressors, Range.ANY);
    sds = fields.each("sd", regressors, Range.POSITIVE);
    regressorFactor = factor(fields.correlations("cor", regressors), false, "cor",
        "must be positive definite: no variable may be determined by the others");

    errorSds = measured(fields, "error_sd", prone, Range.SPREAD);
    errorFactor = errorFactor(events == null ? fields.correlations("error_cor", join(prone, outcome))
        : withUnrelatedOutcome(fields.correlations("error_cor", join(prone, time))),
        measured(fields, "residual_cor", prone, Range.CORRELATION));
    shape = ErrorShape.read(fields);
    errorProbability = fields.number("error_prob", Range.PROBABILITY);
    extraProbability = fields.number("extra_prob_y", Range.PROBABILITY);
    extraSd = fields.number("extra_sd_y", Range.SPREAD);
    bias = readBias(fields, join(prone, join(outcome, time)), join(List.of(INTERCEPT), join(regressors, outcome)));
    biomarkerSds = measured(fields, "biomarker_sd", prone, Range.SPREAD);
    for (int j = 0; j <= exposures; j++) {
      require(design.has(Design.Trait.BIOMARKERS) || biomarkerSds[j] == 0,
          j < exposures ? "biomarker_sd_x" : "biomarker_sd_y", "applies only when `design` is \"biomarker\"");
    }
    if (events != null) {
      useEvents(fields, prone);
    }
    if (fields.has("name")) {
      fields.text("name");
    }
  }

  /** Reads one scenario's JSON object, or throws a "scenario" fault that names the field. */
  public static Scenario parse(String json) {
    return new Scenario(new Fields(Json.parse(json), "").allowing(FIELDS));
  }

  /** Whether the outcome has any error, and so a second measure. It always has when no exposure could. */
  public boolean isOutcomeProne() {
    return exposures == 0 || hasError(exposures) || extraProbability * extraSd > 0 || biomarkerSds[exposures] > 0
        || events != null && events.isMisclassified() || hasTimes() && hasError(exposures + 1);
  }

  /** The density of the standardised errors. */
  public double[] errorDensity(double[] values) {
    return Arrays.stream(values).map(shape::density).toArray();
  }

  int regressors() {
    return means.length;
  }

  boolean hasTimes() {
    return events != null && events.hasTimes();
  }

  /** The coefficients that a fit estimates. Cox's model leaves out the intercept, which is the log baseline hazard. */
  double[] estimands() {
    return Arrays.copyOfRange(coefficients, hasTimes() ? 1 : 0, coefficients.length);
  }

  /**
   * The seed of this scenario's streams. It follows from the numbers that shape the data, so a scenario gives the same
   * cohorts wherever it stands in a grid, and different scenarios give independent ones. A field added later must
   * enter only when it is in use, or old seeds would change their meaning.
   */
  long seed(long studySeed) {
    double kind = design.isValidation() ? 1 : design.has(Design.Trait.BIOMARKERS) ? 2 : 0;
    double[] settings = Flat.join(
        new double[] {kind, rows, exposures, residualSd, errorProbability, extraProbability, extraSd},
        Arrays.stream(subsetSizes).asDoubleStream().toArray(), coefficients, means, sds, Flat.join(regressorFactor),
        errorSds, Flat.join(errorFactor), shape.parameters(), Flat.join(bias), biomarkerSds,
        events == null ? new double[0] : events.parameters());
    long seed = studySeed;
    for (double setting : settings) {
      // Adding zero turns -0 into 0.
      seed = Streams.derive(seed, Double.doubleToLongBits(setting + 0.0));
    }
    return seed;
  }

  private boolean hasError(int measured) {
    return errorSds[measured] > 0 || Arrays.stream(bias[measured]).anyMatch(value -> value != 0);
  }

  /** Takes the outcome's errors from {@link #events}, and refuses the settings of a continuous outcome. */
  private void useEvents(Fields fields, List<String> prone) {
    events.refuseUnless(residualSd == 1, "residual_sd");
    // One is its default, and zero is what these models have.
    events.refuseUnless(errorSds[exposures] == 1 || errorSds[exposures] == 0, "error_sd_y");
    for (String field : List.of("extra_prob_y", "extra_sd_y", "residual_cor_y", "biomarker_sd_y")) {
      events.refuseUnless(fields.number(field, Range.ANY) == 0, field);
    }
    events.refuseUnless(Arrays.stream(fields.each("residual_cor_x", prone, Range.ANY)).allMatch(value -> value == 0),
        "residual_cor_x");
    require(exposures > 1 || hasTimes() || !fields.isNonzero("error_cor"), "error_cor",
        "needs two exposures in this model. `error_prob` and `bias` relate an outcome's errors to an exposure's");
    errorSds[exposures] = 0;
    if (hasTimes()) {
      errorSds[exposures + 1] = events.timeErrorSd;
    }
    require(events.isMisclassified() || !hasError(exposures), "bias",
        "of the outcome changes the odds of recording an event, so `sensitivity` or `specificity` must be below 1");
    require(design.isValidation() || !isOutcomeProne(), "design",
        "must be \"validation\" when a binary, count or survival outcome has errors, or no exposure has");
  }

  /** Adds the outcome, whose misclassification has no part in the correlations, after the exposures. */
  private double[][] withUnrelatedOutcome(double[][] correlations) {
    double[][] all = new double[correlations.length + 1][correlations.length + 1];
    all[exposures][exposures] = 1;
    for (int i = 0; i < correlations.length; i++) {
      for (int j = 0; j < correlations.length; j++) {
        all[i < exposures ? i : i + 1][j < exposures ? j : j + 1] = correlations[i][j];
      }
    }
    return all;
  }

  /** A pair of fields, one for the exposures and one for the outcome. A survival time gets zero. */
  private double[] measured(Fields fields, String stem, List<String> prone, Range range) {
    return Flat.join(fields.each(stem + "_x", prone, range), new double[] {fields.number(stem + "_y", range)},
        new double[hasTimes() ? 1 : 0]);
  }

  private static Design readDesign(Fields fields) {
    Design named = Design.named(fields.choice("design", "reliability", "validation", "biomarker"));
    boolean independent = fields.flag("independent");
    require(!independent || named.isValidation(), "independent", "applies only when `design` is \"validation\"");
    return independent ? Design.VALIDATION_INDEPENDENT : named;
  }

  private static void checkNames(List<String> regressors, List<String> outcome, List<String> time) {
    require(!regressors.isEmpty() && regressors.size() <= MOST_REGRESSORS, "beta_x",
        "and `beta_z` must together have from 1 to " + MOST_REGRESSORS + " coefficients");
    List<String> names = join(join(List.of(INTERCEPT, ""), time), join(regressors, outcome));
    require(new HashSet<>(names).size() == names.size(), "beta_x",
        "with `beta_z` and `outcome` must give every variable a name of its own, other than \"intercept\""
            + (time.isEmpty() ? "" : " and \"time\""));
  }

  private static double[] slopes(Fields fields, String field, List<String> names) {
    return names.isEmpty() ? new double[0] : fields.each(field, names, Range.ANY);
  }

  private static double[][] readBias(Fields fields, List<String> measured, List<String> terms) {
    Fields all = fields.object("bias", "a list named by error-prone variable").allowing(measured);
    return measured.stream().map(name -> all.object(name, "named numbers").allowing(terms))
        .map(row -> terms.stream().mapToDouble(term -> row.has(term) ? row.number(term, Range.ANY) : 0).toArray())
        .toArray(double[][]::new);
  }

  private static double[][] errorFactor(double[][] errors, double[] withResidual) {
    factor(errors, true, "error_cor", "is impossible: no variables can have these correlations");
    double[][] joint = new double[errors.length + 1][];
    joint[0] = new double[] {1};
    for (int i = 0; i < errors.length; i++) {
      joint[i + 1] = Flat.join(new double[] {withResidual[i]}, errors[i]);
    }
    return factor(joint, true, "residual_cor_x", "and `residual_cor_y` are impossible together with `error_cor`");
  }

  /** The lower Cholesky factor. EJML's refuses the singular matrices that perfectly correlated errors have. */
  private static double[][] factor(double[][] matrix, boolean singularAllowed, String field, String problem) {
    double[][] factor = new double[matrix.length][];
    for (int i = 0; i < matrix.length; i++) {
      factor[i] = new double[i + 1];
      for (int j = 0; j <= i; j++) {
        double rest = matrix[i][j];
        for (int k = 0; k < j; k++) {
          rest -= factor[i][k] * factor[j][k];
        }
        if (j == i) {
          require(rest > (singularAllowed ? -SINGULAR : SINGULAR), field, problem);
          factor[i][i] = rest > SINGULAR ? Math.sqrt(rest) : 0;
        } else if (factor[j][j] > 0) {
          factor[i][j] = rest / factor[j][j];
        } else {
          require(rest * rest <= SINGULAR, field, problem);
        }
      }
    }
    return factor;
  }

  private static List<String> join(List<String> first, List<String> second) {
    List<String> both = new ArrayList<>(first);
    both.addAll(second);
    return both;
  }

  private static void require(boolean condition, String field, String problem) {
    if (!condition) {
      throw Fields.fault(field, problem);
    }
  }
}

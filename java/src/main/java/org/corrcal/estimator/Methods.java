package org.corrcal.estimator;

import java.util.Arrays;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Design;
import org.corrcal.cohort.Moments;
import org.corrcal.core.Fault;

/** The estimators by name, and the data each of them needs. */
public final class Methods {
  /** Before a method's name, asks for the coefficients that predict from error-prone exposures. */
  private static final String PREDICTION = "predict:";

  private final Cohort cohort;
  private final boolean smallSample;
  private final double[] rakingFactors;

  public Methods(Cohort cohort) {
    this(cohort, true, null);
  }

  /**
   * Methods for one cohort.
   *
   * @param smallSample whether "efficient" makes its small-sample corrections
   * @param rakingFactors multipliers of the subset's weights to use for the fit itself, or null to compute them
   */
  public Methods(Cohort cohort, boolean smallSample, double[] rakingFactors) {
    this.cohort = cohort;
    this.smallSample = smallSample;
    this.rakingFactors = rakingFactors;
  }

  /** The estimator, or a "method" fault whose message completes "This method needs ...". */
  public Estimator named(String name) {
    if (name.startsWith(PREDICTION)) {
      Estimator model = named(name.substring(PREDICTION.length()));
      return model instanceof Naive ? model : new Prediction(model);
    }
    Design design = cohort.design();
    switch (name) {
      case "naive":
        return new Naive(cohort);
      case "calibration":
        return calibration();
      case "moments":
        needs(design != Design.BIOMARKER, "the covariance of the first measure's errors, which biomarkers do not give");
        return new MomentCorrection(cohort);
      case "efficient":
        needs(design != Design.KNOWN, "a subset with repeats, true values or biomarkers");
        return design == Design.RELIABILITY ? new EfficientReliability(cohort, smallSample)
            : new EfficientTwoPhase(cohort, smallSample);
      case "adaptive":
        needs(design != Design.KNOWN, "a subset with repeats, true values or biomarkers");
        return adaptive();
      case "subset_naive":
        needsInternalSubset();
        return new SubsetOnly(cohort, false);
      case "subset":
        return subset();
      case "raking":
        return new Raking(cohort, subset(), rakingFactors);
      default:
        throw new Fault("argument", "Unknown method \"" + name + "\".");
    }
  }

  /** The raking step alone, which needs no repeats of a biomarker. */
  public RakedSubset rake(Moments moments) {
    needsInternalSubset();
    return new RakedSubset(cohort, moments, new Naive(cohort).solve(moments));
  }

  private Estimator adaptive() {
    if (cohort.design() == Design.RELIABILITY) {
      return new AdaptiveReliability(cohort, smallSample);
    }
    if (cohort.sampling().isExternal() && lacksOutcome()) {
      // Without the outcome to predict from, calibration is all that the study allows.
      return new RegressionCalibration(cohort);
    }
    return cohort.design().isValidation() ? new AdaptiveValidation(cohort, smallSample)
        : new AdaptiveBiomarker(cohort, smallSample);
  }

  /** An external study that has no outcome is given a constant in its place. */
  private boolean lacksOutcome() {
    return Arrays.stream(cohort.subsetFirst().readAll()[cohort.layout().outcome[0]]).distinct().count() == 1;
  }

  private Estimator calibration() {
    switch (cohort.design()) {
      case KNOWN:
        return new MomentCorrection(cohort);
      case VALIDATION:
      case BIOMARKER:
        return new RegressionCalibration(cohort);
      default:
        return new ProjectionCalibration(cohort);
    }
  }

  private SubsetOnly subset() {
    needsInternalSubset();
    boolean calibrated = cohort.design() == Design.BIOMARKER && cohort.layout().exposures.length > 0;
    needs(!calibrated || cohort.twoPhase().repeated().size() > 0,
        "a repeat of every exposure's biomarker in some rows, to correct for the biomarker's own error");
    return new SubsetOnly(cohort, calibrated);
  }

  private void needsInternalSubset() {
    needs(cohort.design().isTwoPhase(), "a validation or biomarker subset");
    needs(!cohort.sampling().isExternal(), "a subset of the cohort itself, not an external study");
  }

  private static void needs(boolean condition, String what) {
    if (!condition) {
      throw new Fault("method", what);
    }
  }
}

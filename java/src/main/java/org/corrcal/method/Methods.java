package org.corrcal.method;

import org.corrcal.adaptive.AdaptiveBiomarker;
import org.corrcal.adaptive.AdaptiveReliability;
import org.corrcal.adaptive.AdaptiveValidation;
import org.corrcal.adaptive.PartialBiomarker;
import org.corrcal.adaptive.PartialValidation;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Fault;
import org.corrcal.design.Design;
import org.corrcal.design.Family;
import org.corrcal.estimator.Estimator;
import org.corrcal.estimator.Options;
import org.corrcal.linear.EfficientReliability;
import org.corrcal.linear.EfficientTwoPhase;
import org.corrcal.linear.MomentCorrection;
import org.corrcal.linear.Naive;
import org.corrcal.linear.Prediction;
import org.corrcal.linear.ProjectionCalibration;
import org.corrcal.linear.RegressionCalibration;
import org.corrcal.linear.SubsetOnly;
import org.corrcal.linear.TwoStageLeastSquares;
import org.corrcal.moments.Moments;
import org.corrcal.nonlinear.PlainOutcome;
import org.corrcal.prediction.TruthPrediction;
import org.corrcal.raking.RakedSubset;
import org.corrcal.raking.Raking;

/** Builds the estimator of each {@link Method}. */
public final class Methods {
  /** Before a method's name, asks for the coefficients that predict from error-prone exposures. */
  private static final String PREDICTION = "predict:";

  private final Cohort cohort;
  private final Options options;
  private final double[] rakingFactors;

  public Methods(Cohort cohort) {
    this(cohort, Options.DEFAULTS, null);
  }

  /**
   * Methods for one cohort.
   *
   * @param rakingFactors multipliers of the subset's weights to use for the fit itself, or null to compute them
   */
  public Methods(Cohort cohort, Options options, double[] rakingFactors) {
    this.cohort = cohort;
    this.options = options;
    this.rakingFactors = rakingFactors;
  }

  /** The estimator, or a "method" fault whose message completes "This method needs ...". */
  public Estimator named(String name) {
    if (name.startsWith(PREDICTION)) {
      Estimator model = named(name.substring(PREDICTION.length()));
      return model instanceof Naive ? model : new Prediction(model);
    }
    Method method = Method.named(name);
    method.requireNeeds(cohort);
    if (method.has(Method.Trait.INTEGRATES)) {
      throw new Fault("method", "a fit of its own for this, which the engine cannot make from moments");
    }
    Cohort predicted = method.has(Method.Trait.PREDICTORS) ? TruthPrediction.of(cohort, options) : cohort;
    if (predicted != cohort) {
      return new Methods(predicted, options, rakingFactors).named(name);
    }
    if (cohort.family() != Family.LINEAR) {
      return OutcomeMethods.of(method, cohort, options, rakingFactors,
          () -> cohort.hasPredictors() ? calibration() : new Methods(cohort.calibrating()).calibration());
    }
    switch (method) {
      case NAIVE:
        return new Naive(cohort);
      case CALIBRATION:
        return calibration();
      case MOMENTS:
        return new MomentCorrection(cohort);
      case EFFICIENT:
        return cohort.design().has(Design.Trait.REPEATS) ? new EfficientReliability(cohort, options.smallSample)
            : cohort.sampling().isPartial() ? partial(false) : new EfficientTwoPhase(cohort, options.smallSample);
      case ADAPTIVE:
        return adaptive();
      case SUBSET_NAIVE:
        return new SubsetOnly(cohort, false);
      case SUBSET:
        return subset();
      case RAKING:
        return new Raking(cohort, subset(), rakingFactors);
      default:
        throw new Fault("method", "another outcome model than the linear one");
    }
  }

  /** The fit to the first measure, without any regressor that has none. */
  public Estimator naive() {
    return cohort.family() == Family.LINEAR ? new Naive(cohort) : PlainOutcome.naive(cohort);
  }

  /** The raking step alone, which needs no repeats of a biomarker. */
  public RakedSubset rake(Moments moments) {
    Need.TWO_PHASES.require(cohort);
    Need.INTERNAL_SUBSET.require(cohort);
    Need.WHOLE_ROWS.require(cohort);
    Cohort predicted = TruthPrediction.of(cohort, options);
    return new RakedSubset(predicted, moments, new Naive(predicted).solve(moments));
  }

  /** The method "subset" on those rows that have every second measure. */
  public Estimator completeRows() {
    Method.SUBSET.needs().stream().filter(need -> need != Need.WHOLE_ROWS).forEach(need -> need.require(cohort));
    return cohort.family() == Family.LINEAR ? subset() : named("subset");
  }

  private Estimator adaptive() {
    if (cohort.design().has(Design.Trait.REPEATS)) {
      return new AdaptiveReliability(cohort, options);
    }
    if (!Need.OUTCOME.isMet(cohort)) {
      // Without the outcome to predict from, calibration is all that the study allows.
      return new RegressionCalibration(cohort);
    }
    if (cohort.sampling().isPartial()) {
      return partial(true);
    }
    return cohort.design().isValidation() ? new AdaptiveValidation(cohort, options)
        : new AdaptiveBiomarker(cohort, options);
  }

  private Estimator partial(boolean adaptive) {
    return cohort.design().isValidation() ? new PartialValidation(cohort, adaptive, options)
        : new PartialBiomarker(cohort, adaptive, options);
  }

  private Estimator calibration() {
    if (cohort.hasPredictors() && cohort.design().has(Design.Trait.BIOMARKERS)) {
      return new TwoStageLeastSquares(cohort);
    }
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
    return new SubsetOnly(cohort, Need.hasExposureBiomarkers(cohort));
  }
}

package org.corrcal.diagnosis;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Fault;
import org.corrcal.core.Flat;
import org.corrcal.design.Design;
import org.corrcal.design.Layout;
import org.corrcal.diagnosis.Finding.Kind;
import org.corrcal.estimator.Estimator;
import org.corrcal.inference.Fit;
import org.corrcal.inference.Influence;
import org.corrcal.linear.Calibrator;
import org.corrcal.method.Assumption;
import org.corrcal.method.Method;
import org.corrcal.method.Methods;
import org.corrcal.moments.Moments;
import org.ejml.data.DMatrixRMaj;

/** Runs every check that a study's design allows. */
public final class Diagnosis {
  final Cohort cohort;
  final Layout layout;
  final Moments moments;
  final Methods methods;
  final double level;
  private final List<Finding> findings = new ArrayList<>();
  private final Map<String, Fault> unchecked = new LinkedHashMap<>();

  private Diagnosis(Cohort cohort, Moments moments, Methods methods, double level) {
    this.cohort = cohort;
    this.moments = moments;
    this.methods = methods;
    this.level = level;
    layout = cohort.layout();
  }

  /** Checks a fit by this method. */
  public static Diagnosis of(Cohort cohort, Moments moments, Methods methods, String method, double level) {
    Diagnosis diagnosis = new Diagnosis(cohort, moments, methods, level);
    Method declared = Method.named(method).correcting(cohort);
    String correction = declared.key();
    diagnosis.attempt("calibration", () -> diagnosis.checkCalibration(correction));
    diagnosis.attempt("error_variance", () -> ErrorChecks.sizes(diagnosis));
    if (cohort.design().isTwoPhase()) {
      boolean independent = declared.assumes(Assumption.INDEPENDENT_ERRORS, cohort.design());
      diagnosis.attempt("systematic", () -> ErrorChecks.systematic(diagnosis, independent));
      boolean nondifferential = declared.assumes(Assumption.NONDIFFERENTIAL_ERRORS, cohort.design());
      Method compared = nondifferential && declared.has(Method.Trait.ROBUST) ? declared : Method.CALIBRATION;
      diagnosis.attempt("agreement", () -> Agreement.check(diagnosis, compared, nondifferential));
    }
    if (cohort.design().has(Design.Trait.SUBSET)) {
      diagnosis.attempt("resemblance", () -> Resemblance.check(diagnosis));
      diagnosis.attempt("drift", () -> ErrorChecks.drift(diagnosis));
      diagnosis.attempt("records", () -> new InfluentialRecords(diagnosis, methods.named(correction)).check());
    }
    return diagnosis;
  }

  /** The check of systematic error alone, for a method that assumes there is none. It throws if it is defeated. */
  public static Diagnosis ofSystematicError(Cohort cohort, Moments moments, double level) {
    Fault.require(cohort.design().isTwoPhase(), "Only true values or biomarkers show systematic error.");
    Diagnosis diagnosis = new Diagnosis(cohort, moments, new Methods(cohort), level);
    ErrorChecks.systematic(diagnosis, true);
    return diagnosis;
  }

  public List<Finding> findings() {
    return findings;
  }

  /** The findings' arrays, end to end. */
  public double[] toArray() {
    return Flat.join(findings.stream().map(Finding::toArray).toArray(double[][]::new));
  }

  /** The checks that these data defeated, by name, with the reason. */
  public Map<String, Fault> unchecked() {
    return unchecked;
  }

  Finding add(Kind kind, int subject, int other) {
    Finding finding = new Finding(kind, subject, other);
    findings.add(finding);
    return finding;
  }

  /** The sandwich standard errors of a column of estimates. */
  double[] standardErrors(Matrix column) {
    DMatrixRMaj covariance = new Influence(moments).add(column).covariance();
    double[] errors = new double[column.rows()];
    for (int j = 0; j < errors.length; j++) {
      errors[j] = Math.sqrt(covariance.get(j, j));
    }
    return errors;
  }

  private void checkCalibration(String method) {
    Estimator estimator = methods.named(method);
    Fit fit = new Fit(estimator, moments, false);
    if (!fit.definite) {
      add(Kind.NOT_DEFINITE, 0, 0).flag(true);
    }
    Matrix map = Calibrator.of(cohort.calibrating()).map(moments, 1);
    for (int j = 0; j < layout.exposures.length; j++) {
      int exposure = layout.exposures[j];
      if (!layout.isRecorded(exposure)) {
        continue;
      }
      double slope = map.get(exposure, exposure);
      double error = standardErrors(map.entry(exposure, exposure))[0];
      boolean divides = fit.strengths.length > 0;
      double strength = divides ? fit.strengths[j] : Math.pow(slope / error, 2);
      add(Kind.ATTENUATION, exposure, 0).wald(slope, error, level, value -> value).test(strength, Double.NaN)
          .flag(divides && strength < Fit.WEAK);
    }
  }

  private void attempt(String name, Runnable check) {
    try {
      check.run();
    } catch (Fault defeated) {
      if ("argument".equals(defeated.code())) {
        throw defeated;
      }
      // A check that the design does not allow was never due.
      if (!"method".equals(defeated.code())) {
        unchecked.put(name, defeated);
      }
    }
  }
}

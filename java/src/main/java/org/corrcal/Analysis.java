package org.corrcal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.corrcal.check.CheckedFit;
import org.corrcal.check.Description;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Measurements;
import org.corrcal.core.Fault;
import org.corrcal.diagnosis.Diagnosis;
import org.corrcal.estimator.Estimator;
import org.corrcal.estimator.Options;
import org.corrcal.inference.Fit;
import org.corrcal.method.Methods;
import org.corrcal.moments.Moments;
import org.corrcal.planning.Plan;
import org.corrcal.tails.TailRule;

/** What a handle to a study holds: its data while they are being supplied, then the cohort and its moments. */
final class Analysis implements CheckedFit.Source {
  final int threads;
  private final Measurements data;
  private Options options;
  private final Map<String, Estimator> added = new HashMap<>();
  /** Kept, because an estimator may make layers of its own, whose moments would otherwise be summed again. */
  private final Map<String, Estimator> built = new HashMap<>();
  private final Map<String, Fit> results = new HashMap<>();
  private Description description;
  private double[] rakingFactors;
  private double[] reportedVariances = new double[0];
  private Cohort cohort;
  private Moments moments;
  private Map<String, Fault> unchecked = Map.of();

  Analysis(Measurements data, Options options) {
    this.data = data;
    this.options = options;
    threads = options.threads;
  }

  Measurements data() {
    Fault.require(cohort == null, "Data cannot be added once the study has been analysed.");
    return data;
  }

  void useRakingFactors(double[] factors) {
    rakingFactors = factors;
    built.clear();
  }

  void useTails(TailRule rule) {
    options = options.with(rule);
    built.clear();
  }

  void describe(Description given) {
    description = given;
  }

  Description description() {
    Fault.require(description != null, "Describe the model before checking it.");
    return description;
  }

  void useReportedVariances(double[] variances) {
    reportedVariances = variances;
  }

  @Override
  public Cohort cohort() {
    if (cohort == null) {
      cohort = new Cohort(data);
    }
    return cohort;
  }

  @Override
  public Moments moments() {
    if (moments == null) {
      moments = new Moments(cohort(), threads);
    }
    return moments;
  }

  @Override
  public Options options() {
    return options;
  }

  Methods methods() {
    return new Methods(cohort(), options, rakingFactors);
  }

  @Override
  public Estimator estimator(String method) {
    return added.containsKey(method) ? added.get(method) : built.computeIfAbsent(method, methods()::named);
  }

  /** Fits a method, and keeps the result for the checks. */
  Fit fit(String method, boolean sandwich) {
    results.put(method, new Fit(estimator(method), moments(), sandwich));
    return results.get(method);
  }

  @Override
  public Fit result(String method) {
    return results.containsKey(method) ? results.get(method) : fit(method, false);
  }

  /** Makes an estimator one of this study's methods, and returns its name. */
  String add(Estimator estimator) {
    String name = "assumption " + (added.size() + 1);
    added.put(name, estimator);
    return name;
  }

  Diagnosis diagnose(String method, double level) {
    Diagnosis diagnosis = Diagnosis.of(cohort(), moments(), methods(), method, level);
    unchecked = diagnosis.unchecked();
    return diagnosis;
  }

  /** The checks that the last diagnosis could not make. */
  Map<String, Fault> unchecked() {
    return unchecked;
  }

  /** The same data, not a copy, in these clusters. */
  @Override
  public Analysis clustered(int[] labels) {
    return new Analysis(data.clone().clusters(labels), options);
  }

  Plan plan(String method) {
    return new Plan(cohort(), moments(), method, options, estimator(method), reportedVariances);
  }

  List<Estimator> estimators(String[] names) {
    List<Estimator> estimators = new ArrayList<>();
    for (String name : names) {
      estimators.add(estimator(name));
    }
    return estimators;
  }
}

package org.corrcal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Measurements;
import org.corrcal.core.Fault;
import org.corrcal.diagnosis.Diagnosis;
import org.corrcal.estimator.Estimator;
import org.corrcal.estimator.Options;
import org.corrcal.method.Methods;
import org.corrcal.moments.Moments;
import org.corrcal.planning.Plan;
import org.corrcal.tails.TailRule;

/** What a handle to a study holds: its data while they are being supplied, then the cohort and its moments. */
final class Analysis {
  final int threads;
  private final Measurements data;
  private Options options;
  private final Map<String, Estimator> added = new HashMap<>();
  /** Kept, because an estimator may make layers of its own, whose moments would otherwise be summed again. */
  private final Map<String, Estimator> built = new HashMap<>();
  private double[] rakingFactors;
  private double[] reportedVariances = new double[0];
  private Cohort cohort;
  private Moments moments;
  private Map<String, Fault> defeats = Map.of();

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

  void useReportedVariances(double[] variances) {
    reportedVariances = variances;
  }

  Cohort cohort() {
    if (cohort == null) {
      cohort = new Cohort(data);
    }
    return cohort;
  }

  Moments moments() {
    if (moments == null) {
      moments = new Moments(cohort(), threads);
    }
    return moments;
  }

  Options options() {
    return options;
  }

  Methods methods() {
    return new Methods(cohort(), options, rakingFactors);
  }

  Estimator estimator(String method) {
    return added.containsKey(method) ? added.get(method) : built.computeIfAbsent(method, methods()::named);
  }

  /** Makes an estimator one of this study's methods, and returns its name. */
  String add(Estimator estimator) {
    String name = "assumption " + (added.size() + 1);
    added.put(name, estimator);
    return name;
  }

  Diagnosis diagnose(String method, double level) {
    Diagnosis diagnosis = Diagnosis.of(cohort(), moments(), methods(), method, level);
    defeats = diagnosis.defeats();
    return diagnosis;
  }

  /** The checks that the last diagnosis could not make. */
  Map<String, Fault> defeats() {
    return defeats;
  }

  /** The same data, not a copy, in these clusters. */
  Analysis clustered(int[] labels) {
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

package org.corrcal.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Fault;
import org.corrcal.core.Flat;
import org.corrcal.core.Progress;
import org.corrcal.core.Workers;
import org.corrcal.estimator.Estimator;
import org.corrcal.estimator.Options;
import org.corrcal.inference.Bootstrap;
import org.corrcal.moments.Moments;

/** Applies several procedures to the same simulated cohorts of one scenario. */
public final class Study {
  /** What the scenarios of one run have in common. */
  public static final class Settings {
    private final int replicates;
    private final int resamples;
    private final long seed;
    private final double level;
    private final Options options;

    public Settings(int replicates, int resamples, long seed, double level, Options options) {
      Fault.require(replicates >= 1 && resamples >= 2, "A study needs a replicate, and a bootstrap two resamples.");
      Fault.require(level > 0 && level < 1, "The level must lie between 0 and 1.");
      this.replicates = replicates;
      this.resamples = resamples;
      this.seed = seed;
      this.level = level;
      this.options = options;
    }
  }

  private final Scenario scenario;
  private final Procedure[] procedures;
  private final Settings settings;

  /** {@code procedures} is a comma-separated list of "method/se/interval". */
  public Study(Scenario scenario, String procedures, Settings settings) {
    this.scenario = scenario;
    this.procedures = Arrays.stream(procedures.split(",")).map(Procedure::new).toArray(Procedure[]::new);
    this.settings = settings;
  }

  /** For each method, what the scenario lacks for it, or "" if nothing. */
  public static String[] needs(Scenario scenario, String[] methods) {
    Cohort cohort = new SimulatedCohort(scenario, 0, 0).observed();
    return Arrays.stream(methods).map(method -> {
      try {
        Procedure procedure = new Procedure(method + "/sandwich/wald");
        if (procedure.integrates) {
          IntegratedFit.requireSuited(scenario);
        }
        procedure.estimator(cohort, Options.DEFAULTS);
        return "";
      } catch (Fault fault) {
        return "method".equals(fault.code()) ? fault.getMessage() : "";
      }
    }).toArray(String[]::new);
  }

  /** The steps that {@link #run} reports: one for each replicate and each resample. */
  public long steps() {
    long bootstraps = Arrays.stream(procedures).filter(procedure -> procedure.bootstrapped)
        .map(procedure -> procedure.onTruth).distinct().count();
    return settings.replicates * (1 + bootstraps * settings.resamples);
  }

  /**
   * For each procedure and, within it, each coefficient: its {@link Performance} and then, if {@code keep}, the
   * replicates x records behind it.
   */
  public double[] run(boolean keep, int threads, Progress progress) {
    double[] truth = scenario.estimands();
    double[][][][] records = new double[procedures.length][truth.length][Procedure.RECORDED][settings.replicates];
    Workers.forEach(settings.replicates, threads, (replicate, worker) -> {
      SimulatedCohort data = new SimulatedCohort(scenario, settings.seed, replicate);
      double[][][] results = new double[procedures.length][][];
      analyse(data, true, results, progress);
      analyse(data, false, results, progress);
      for (int p = 0; p < results.length; p++) {
        for (int j = 0; j < truth.length; j++) {
          for (int item = 0; item < Procedure.RECORDED; item++) {
            records[p][j][item][replicate] = results[p] == null ? Double.NaN : results[p][j][item];
          }
        }
      }
      progress.step();
    });
    List<double[]> parts = new ArrayList<>();
    for (double[][][] procedure : records) {
      for (int j = 0; j < truth.length; j++) {
        parts.add(Performance.of(procedure[j], truth[j]));
        parts.addAll(keep ? List.of(procedure[j]) : List.of());
      }
    }
    return Flat.join(parts.toArray(new double[0][]));
  }

  /** Fills in the results of the procedures on the true, or on the observed, values. A failed one stays null. */
  private void analyse(SimulatedCohort data, boolean onTruth, double[][][] results, Progress progress) {
    int[] chosen = IntStream.range(0, procedures.length).filter(p -> procedures[p].onTruth == onTruth).toArray();
    if (chosen.length == 0) {
      return;
    }
    Cohort cohort = onTruth ? data.truth() : data.observed();
    Estimator[] estimators = new Estimator[procedures.length];
    List<Estimator> resampled = new ArrayList<>();
    for (int p : chosen) {
      try {
        estimators[p] = procedures[p].estimator(cohort, settings.options);
        results[p] = procedures[p].integrates ? procedures[p].integrate(scenario, data, cohort, settings.level) : null;
        resampled.addAll(procedures[p].bootstrapped ? List.of(estimators[p]) : List.of());
      } catch (Fault failure) {
        rethrowUnlessOfTheData(failure);
      }
    }
    double[][][] resamples = resampled.isEmpty() ? null
        : Bootstrap.run(cohort, resampled, settings.resamples, data.bootstrapSeed(), 1, progress);
    Moments moments = new Moments(cohort, 1);
    for (int p : chosen) {
      try {
        results[p] = estimators[p] == null ? results[p] : procedures[p].apply(cohort, estimators[p], moments,
            procedures[p].bootstrapped ? resamples[resampled.indexOf(estimators[p])] : null, scenario.estimands(),
            settings.level);
      } catch (Fault failure) {
        rethrowUnlessOfTheData(failure);
      }
    }
  }

  /** A fit that the data defeat is a result. A request that no data could meet is not. */
  private static void rethrowUnlessOfTheData(Fault fault) {
    if ("method".equals(fault.code()) || "argument".equals(fault.code())) {
      throw fault;
    }
  }
}

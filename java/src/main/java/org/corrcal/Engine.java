package org.corrcal;

import java.util.Arrays;
import java.util.List;
import org.corrcal.check.data.UnitCheck;
import org.corrcal.cohort.Measurements;
import org.corrcal.core.Fault;
import org.corrcal.core.Flat;
import org.corrcal.design.Design;
import org.corrcal.diagnosis.Finding;
import org.corrcal.estimator.Estimator;
import org.corrcal.estimator.Options;
import org.corrcal.inference.Bootstrap;
import org.corrcal.inference.Fieller;
import org.corrcal.inference.Fit;
import org.corrcal.inference.Replicates;
import org.corrcal.inference.Resampler;
import org.corrcal.linear.AssumedReliability;
import org.corrcal.linear.CalibratedValues;
import org.corrcal.linear.ResidualVariance;
import org.corrcal.planning.Plan;
import org.corrcal.raking.RakedSubset;
import org.corrcal.simulation.Scenario;
import org.corrcal.simulation.ScenarioFile;
import org.corrcal.simulation.SimulatedCohort;
import org.corrcal.simulation.Study;
import org.corrcal.tails.TailRule;

/**
 * The main bridge to the engine: static methods, with primitive arrays in and out.
 *
 * <p>{@link #open} an analysis, add its data, ask for results, and {@link #close} it. The data come in pieces so that a
 * large cohort is never copied whole; arrays passed in are kept until then and never changed. A handle is for one
 * thread at a time. Methods that add data return the handle. Faults are thrown as {@link Fault}.
 *
 * <p>Matrices are column-major and positions count from 0. N is the cohort's size, n the subset's, k the number of
 * coefficients (the intercept first, then the regressors as added) and p the number of error-prone regressors.
 * "Everyone" is the cohort followed by the people of an external study, if there is one.
 *
 * <p>A method is the name of an {@link org.corrcal.method.Method}, in lower case, such as "calibration".
 * With "predict:" before it, the coefficients are those that predict the true outcome from error-prone regressors.
 */
public final class Engine {
  private Engine() {}

  /**
   * Opens an analysis and returns its handle.
   *
   * @param design "reliability", "validation", "validation_independent", "biomarker" or "known"
   * @param prone the error-prone columns, ascending, numbered as they will be added
   * @param smallSample whether "efficient" makes its small-sample corrections
   */
  public static int open(String design, int rows, int[] prone, int threads, boolean smallSample) {
    return Handles.add(new Analysis(new Measurements(Design.named(design), rows, prone),
        new Options(smallSample, TailRule.AUDIT, threads)));
  }

  /** Adds one or more columns of N values: the regressors, without an intercept, and last the outcome. */
  public static int addColumns(int handle, double[] columns) {
    Handles.analysis(handle).data().addColumns(columns);
    return handle;
  }

  /** Adds the next rows of a column too long to pass at once, starting another column if the last is complete. */
  public static int addPiece(int handle, double[] values) {
    Handles.analysis(handle).data().addPiece(values);
    return handle;
  }

  /** Adds an external study's first measures, in the cohort's columns. The subset's rows then count within it. */
  public static int setExternal(int handle, double[] columns) {
    Handles.analysis(handle).data().external(columns);
    return handle;
  }

  /**
   * Adds the second measure, n x error-prone columns x occasions, for the n ascending rows. NaN is missing; a
   * validation or biomarker subset's first occasion must be complete.
   */
  public static int setSubset(int handle, int[] rows, double[] values) {
    Handles.analysis(handle).data().subset(rows, values);
    return handle;
  }

  /** Names the exact regressors, ascending, that an external study lacks. It was given constants in their place. */
  public static int setAbsent(int handle, int[] regressors) {
    Handles.analysis(handle).data().absent(regressors);
    return handle;
  }

  /**
   * Names the error-prone regressors, ascending, that were measured in the subset alone. Their columns are not read.
   * Call it after {@link #setSubset}. The naive fit leaves them out, and gives them the coefficient 0.
   */
  public static int setUnrecorded(int handle, int[] regressors) {
    Handles.analysis(handle).data().unrecorded(regressors);
    return handle;
  }

  /** Lets each second measure count on its own, so that any may be NaN. Every row must still have one. */
  public static int setPartial(int handle) {
    Handles.analysis(handle).data().partial();
    return handle;
  }

  /** Gives the covariance matrix of the error-prone columns' errors, for the design "known". */
  public static int setErrorCovariance(int handle, double[] covariance) {
    Handles.analysis(handle).data().errorCovariance(covariance);
    return handle;
  }

  /** Gives N positive sampling weights. */
  public static int setWeights(int handle, double[] weights) {
    Handles.analysis(handle).data().weights(weights);
    return handle;
  }

  /** Gives N cluster numbers, from 0 without gaps. */
  public static int setClusters(int handle, int[] clusters) {
    Handles.analysis(handle).data().clusters(clusters);
    return handle;
  }

  /**
   * Says whose each of the N rows is, numbered from 0 without gaps.
   *
   * @param sampledWhole whether people entered the subset with all their rows, so that sampling strata count people
   */
  public static int setPeople(int handle, int[] people, boolean sampledWhole) {
    Handles.analysis(handle).data().people(people, sampledWhole);
    return handle;
  }

  /** Gives the n known probabilities of selection into the subset. Call it after {@link #setSubset}. */
  public static int setProbabilities(int handle, double[] probabilities) {
    Handles.analysis(handle).data().probabilities(probabilities);
    return handle;
  }

  /** Gives N stratum numbers, from 0 without gaps, from which to compute the probabilities of selection. */
  public static int setStrata(int handle, int[] strata) {
    Handles.analysis(handle).data().strata(strata);
    return handle;
  }

  /** Gives n raking factors found elsewhere, for the fit itself. Replicates are still raked by the engine. */
  public static int setRakingFactors(int handle, double[] factors) {
    Handles.analysis(handle).useRakingFactors(factors);
    return handle;
  }

  /** Chooses what "adaptive" makes of far-out records: "audit", the default, or "trim". */
  public static int setTails(int handle, String rule) {
    Handles.analysis(handle).useTails(TailRule.named(rule));
    return handle;
  }

  /** Frees an analysis, or cancels and frees a job. Returns the number of handles still open. */
  public static int close(int handle) {
    Object closed = Handles.remove(handle);
    if (closed instanceof Job) {
      ((Job) closed).cancel();
    }
    return Handles.count();
  }

  /**
   * Fits a method. Returns k coefficients; k naive coefficients; the k x k sandwich variance (NaN unless asked for);
   * 1 if the implied Cov(X | Z) is positive definite, else 0; and, if the method divides by a calibration, its
   * strength for each of the p exposures.
   */
  public static double[] fit(int handle, String method, boolean sandwich) {
    Analysis analysis = Handles.analysis(handle);
    // First, so that columns collinear in the whole cohort are reported as such.
    double[] naive = analysis.methods().naive().coefficients(analysis.moments()).toArray();
    Fit fit = analysis.fit(method, sandwich);
    return Flat.join(fit.coefficients, naive, fit.covariance.data, new double[] {fit.definite ? 1 : 0}, fit.strengths);
  }

  /** The influence values, everyone x k. Without clusters their cross-product is the sandwich variance. */
  public static double[] influence(int handle, String method) {
    Analysis analysis = Handles.analysis(handle);
    return Flat.join(Fit.influence(analysis.estimator(method), analysis.moments()).values());
  }

  /** The calibrated exposures and outcome, N x (p + 1). */
  public static double[] calibrated(int handle) {
    Analysis analysis = Handles.analysis(handle);
    return Flat.join(CalibratedValues.of(analysis.cohort().calibrating(), analysis.moments()));
  }

  /** The variance of the true outcome about the method's line, or NaN if the design cannot tell. */
  public static double residualVariance(int handle, String method) {
    Analysis analysis = Handles.analysis(handle);
    return ResidualVariance.of(analysis.estimator(method), analysis.moments());
  }

  /**
   * What raking needs and gives for the subset, n x (k + 3): the probabilities of selection; the engine's own raking
   * factors; and the k + 1 auxiliaries, whose cohort totals are the sum of the weights and then zeros. The factors
   * multiply weight / probability, or the weight alone under a simple random subset.
   */
  public static double[] rake(int handle) {
    Analysis analysis = Handles.analysis(handle);
    RakedSubset raked = analysis.methods().rake(analysis.moments());
    return Flat.join(analysis.cohort().sampling().selectionProbabilities(), raked.factors(),
        Flat.join(raked.auxiliaries()));
  }

  /** Fieller's sets, 4 x k: lower and upper limit (infinite if unbounded), and the gap an unbounded set leaves. */
  public static double[] fieller(int handle, String method, double level) {
    Analysis analysis = Handles.analysis(handle);
    return Flat.join(Arrays.stream(Fieller.of(analysis.estimator(method), analysis.moments(), level))
        .map(set -> new double[] {set.lower, set.upper, set.gapLower, set.gapUpper}).toArray(double[][]::new));
  }

  /** The coefficients, k x methods, when everyone's weight is multiplied as given; NaN where a method fails. */
  public static double[] refit(int handle, String[] methods, double[] multipliers) {
    Analysis analysis = Handles.analysis(handle);
    Fault.require(multipliers.length == analysis.cohort().sampling().people(), "Give a multiplier for everyone.");
    return Flat.join(Bootstrap.refit(analysis.cohort(), analysis.estimators(methods), multipliers, analysis.threads));
  }

  /** Starts a job whose result is replicates x k x methods, NaN where a replicate failed. */
  public static int startBootstrap(int handle, String[] methods, int replicates, int seed) {
    Fault.require(replicates >= 1, "There must be at least one replicate.");
    Analysis analysis = Handles.analysis(handle);
    List<Estimator> estimators = analysis.estimators(methods);
    return Handles.add(Job.start(replicates, progress -> Flat.join(
        Arrays.stream(Bootstrap.run(analysis.cohort(), estimators, replicates, seed, analysis.threads, progress))
            .map(Flat::join).toArray(double[][]::new))));
  }

  /** How often everyone appears in one of the bootstrap's resamples. */
  public static double[] resample(int handle, int seed, int replicate) {
    Analysis analysis = Handles.analysis(handle);
    double[] counts = new double[analysis.cohort().sampling().people()];
    new Resampler(analysis.cohort().sampling()).draw(seed, replicate, counts);
    return counts;
  }

  /** From replicates x k estimates: the k x k variance, k flags for a few wild ones ruling it, and how many failed. */
  public static double[] replicateSummary(double[] estimates, int replicates) {
    Replicates summary = new Replicates(Flat.split(estimates, replicates));
    double[] wild = new double[estimates.length / replicates];
    Arrays.setAll(wild, j -> summary.isWild(j) ? 1 : 0);
    return Flat.join(summary.covariance().data, wild, new double[] {summary.failed()});
  }

  /** From replicates x k estimates, the percentile intervals, 2 x k. */
  public static double[] percentileIntervals(double[] estimates, int replicates, double level) {
    Replicates summary = new Replicates(Flat.split(estimates, replicates));
    double[][] limits = new double[estimates.length / replicates][];
    Arrays.setAll(limits, j -> summary.percentile(j, level));
    return Flat.join(limits);
  }

  /** From a method's replicates x k estimates, the BCa intervals, 2 x k; NaN where one does not exist. */
  public static double[] bcaIntervals(int handle, String method, double[] estimates, int replicates, double level) {
    Analysis analysis = Handles.analysis(handle);
    Estimator estimator = analysis.estimator(method);
    double[] coefficients = estimator.coefficients(analysis.moments()).toArray();
    Fault.require(estimates.length == (long) replicates * coefficients.length, "The replicates have the wrong size.");
    double[][] influence = Fit.influence(estimator, analysis.moments()).contributions();
    Replicates summary = new Replicates(Flat.split(estimates, replicates));
    double[][] limits = new double[coefficients.length][];
    Arrays.setAll(limits, j -> summary.bca(j, level, coefficients[j], influence[j]));
    return Flat.join(limits);
  }

  /** For each error-prone column and occasion, 1 if the second measure looks to be in other units than the first. */
  public static double[] unitMismatches(int handle) {
    return UnitCheck.of(Handles.analysis(handle).cohort());
  }

  /**
   * The diagnosis of a fit, 9 x findings. Each has the position of its {@link Finding.Kind}; two columns that it
   * concerns, 0 being the intercept and k the outcome; an estimate with its limits; a statistic with its p-value; and
   * 1 for a red flag. In place of the first column a record has its place in the subset, and the test of agreement its
   * degrees of freedom. A record has Cook's distance in place of a p-value. What does not apply is NaN.
   */
  public static double[] diagnose(int handle, String method, double level) {
    return Handles.analysis(handle).diagnose(method, level).toArray();
  }

  /** The standard errors to expect, k x sizes, with subsets of these sizes. An infinite size gives the floor. */
  public static double[] plannedErrors(int handle, String method, double[] sizes) {
    Plan plan = Handles.analysis(handle).plan(method);
    return Flat.join(Arrays.stream(sizes).mapToObj(plan::standardErrors).toArray(double[][]::new));
  }

  /** For each target standard error of one coefficient, the smallest subset that reaches it; NaN if none does. */
  public static double[] plannedSizes(int handle, String method, int coefficient, double[] targets) {
    Plan plan = Handles.analysis(handle).plan(method);
    return Arrays.stream(targets).map(target -> plan.sizeFor(coefficient, target)).toArray();
  }

  /**
   * Adds a method that corrects for an assumed reliability of each error-prone column, with one correlation between
   * every two errors. Returns its name, or "" if the assumption is impossible for these data.
   */
  public static String assume(int handle, double[] reliabilities, double correlation) {
    Analysis analysis = Handles.analysis(handle);
    AssumedReliability estimator = new AssumedReliability(analysis.cohort(), reliabilities, correlation);
    return estimator.isPossible(analysis.moments()) ? analysis.add(estimator) : "";
  }

  /** Checks a scenario's JSON, and says whether its outcome has error. The fields are in docs/simulation.md. */
  public static boolean isOutcomeProne(String scenario) {
    return Scenario.parse(scenario).isOutcomeProne();
  }

  /** The density, at each value, of a scenario's standardised errors. */
  public static double[] errorDensity(String scenario, double[] values) {
    return Scenario.parse(scenario).errorDensity(values);
  }

  /** The text of a scenario file. */
  public static String writeScenarios(String[] scenarios) {
    return ScenarioFile.write(scenarios);
  }

  /** The scenarios in a file's text: a key, a type and a value for each node of their JSON, parents first. */
  public static String[] readScenarios(String text) {
    return ScenarioFile.read(text);
  }

  /**
   * One cohort of a study: the observed regressors and outcome, N x k; the true ones, N x k; the second measure, laid
   * out as for {@link #setSubset}, of the first n rows; and the seed of the cohort's bootstrap.
   */
  public static double[] simulate(String scenario, int seed, int replicate) {
    return new SimulatedCohort(Scenario.parse(scenario), seed, replicate).toArray();
  }

  /** For each method, what it needs and the scenario lacks, or "". */
  public static String[] methodNeeds(String scenario, String[] methods) {
    return Study.needs(Scenario.parse(scenario), methods);
  }

  /**
   * Starts a simulation. Its result has, for each scenario, procedure and coefficient: bias, empirical SE, mean
   * estimated SE, MSE and coverage, each followed by its Monte Carlo error; median bias; the share of unbounded
   * intervals; failed fits; and failed resamples. If {@code keep}, each is followed by replicates x 5: the estimate,
   * its standard error, 1 if the interval covers, 1 if it is unbounded, and failed resamples; NaN where a fit failed.
   *
   * @param procedures for each scenario, a list such as "true/sandwich/wald,calibration/bootstrap/percentile"
   */
  public static int startStudy(String[] scenarios, String[] procedures, int replicates, int resamples, int seed,
      double level, boolean smallSample, boolean keep, int threads) {
    return startStudy(scenarios, procedures, replicates, resamples, seed, level, smallSample, keep, threads, "audit");
  }

  /** The same, with a rule for {@code tails} as in {@link #setTails}. */
  public static int startStudy(String[] scenarios, String[] procedures, int replicates, int resamples, int seed,
      double level, boolean smallSample, boolean keep, int threads, String tails) {
    Fault.require(scenarios.length == procedures.length && threads >= 1, "Give each scenario procedures and a thread.");
    Study.Settings settings = new Study.Settings(replicates, resamples, seed, level,
        new Options(smallSample, TailRule.named(tails), 1));
    Study[] studies = new Study[scenarios.length];
    Arrays.setAll(studies, i -> new Study(Scenario.parse(scenarios[i]), procedures[i], settings));
    return Handles.add(Job.start(Arrays.stream(studies).mapToLong(Study::steps).sum(), progress -> Flat.join(
        Arrays.stream(studies).map(study -> study.run(keep, threads, progress)).toArray(double[][]::new))));
  }

  /** The number of cores that this process may use. */
  public static int processors() {
    return Runtime.getRuntime().availableProcessors();
  }

  /** Waits for a job at most this long. Returns the fraction done, which is 1 only when the result is ready. */
  public static double await(int job, int millis) {
    return Handles.get(job, Job.class).await(millis);
  }

  /** A finished job's result, or its failure thrown. */
  public static double[] result(int job) {
    return Handles.get(job, Job.class).result();
  }
}

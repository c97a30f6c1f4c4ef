package org.corrcal;

import java.util.Arrays;
import java.util.Locale;
import org.corrcal.core.Fault;
import org.corrcal.core.Flat;
import org.corrcal.likelihood.ErrorLaw;
import org.corrcal.likelihood.Estimation;
import org.corrcal.likelihood.LikelihoodFit;
import org.corrcal.likelihood.Outcome;
import org.corrcal.likelihood.Regressors;
import org.corrcal.likelihood.Sample;

/**
 * The bridge to method "likelihood". Call it in the order written; {@link Engine#close} frees a handle. Matrices are
 * by column, and an empty array stands for none. See {@link Sample}, {@link Outcome} and {@link Estimation}.
 */
public final class LikelihoodEngine {
  private LikelihoodEngine() {}

  public static int open(double[] weights, int cohort, boolean systematic, boolean trueValues, int threads) {
    Fault.require(threads > 0, "There must be a thread.");
    return Handles.add(new State(new Sample(weights, cohort, systematic, trueValues), threads));
  }

  public static int addExposure(int handle, double[] occasions, double[] knownVariances, double knownCorrelation) {
    Sample sample = state(handle).sample;
    sample.addExposure(Flat.split(occasions, sample.people()), orNull(knownVariances));
    sample.setKnownCorrelation(knownCorrelation);
    return handle;
  }

  public static int setGroups(int handle, int[] groups) {
    state(handle).sample.setGroups(groups);
    return handle;
  }

  /** Something exact that the exposure may depend on. Returns its number, for {@link #addExactColumn}. */
  public static int addCovariate(int handle, double[] values, boolean mayBias) {
    return state(handle).sample.addCovariate(values, mayBias);
  }

  /** A job that fits the readings under a law, or "auto". Its result is the law's number, and 1 if errorless. */
  public static int startReadings(int handle, String law, double fineness) {
    State state = state(handle);
    ErrorLaw fixed = "auto".equals(law) ? null : ErrorLaw.valueOf(law.toUpperCase(Locale.ROOT));
    return Handles.add(Job.start(Estimation.STEPS, progress -> {
      state.estimation = new Estimation(state.sample, fixed, fineness, state.threads, progress);
      return new double[] {state.estimation.law().ordinal(), state.estimation.isErrorless() ? 1 : 0};
    }));
  }

  public static double[] scan(int handle, int exposure, int count) {
    return state(handle).estimation().scan(exposure, count);
  }

  public static double[] quantiles(int handle, int exposure, double[] probabilities) {
    return state(handle).estimation().quantiles(exposure, probabilities);
  }

  /** The edges of each exposure's axis. Returns the points, a column for each exposure. */
  public static double[] layPoints(int handle, double[] first, double[] second) {
    return Flat.join(state(handle).estimation().layPoints(second.length == 0 ? new double[][] {first}
        : new double[][] {first, second}));
  }

  public static int setOutcome(int handle, String kind, double[] occasions, double[] offset, double[] knownError) {
    State state = state(handle);
    state.outcome = new Outcome(Outcome.Kind.valueOf(kind.toUpperCase(Locale.ROOT)),
        Flat.split(occasions, state.sample.people()));
    state.outcome.setOffset(orNull(offset));
    state.outcome.setKnownError(orNull(knownError));
    return handle;
  }

  public static int setTimes(int handle, double[] entries, double[] exits, int[] strata) {
    state(handle).outcome.setTimes(orNull(entries), exits, strata);
    return handle;
  }

  /** The model's next column is the covariate with this number. */
  public static int addExactColumn(int handle, int covariate) {
    State state = state(handle);
    state.regressors.add(Regressors.EXACT, state.sample.covariate(covariate));
    return handle;
  }

  /** The model's next column is the function with this number, times any multipliers. */
  public static int addProneColumn(int handle, int function, double[] multipliers) {
    state(handle).regressors.add(function, orNull(multipliers));
    return handle;
  }

  /** A job that fits the model. Its result is the coefficients, or empty if the points must be laid again. */
  public static int startFit(int handle, double[] functions, int points) {
    State state = state(handle);
    return Handles.add(Job.start(Estimation.STEPS, progress -> {
      state.fit = state.estimation().fit(state.outcome, state.regressors, Flat.split(functions, points), progress);
      return state.fit == null ? new double[0] : state.fit.coefficients();
    }));
  }

  /** A Cox model's cumulative hazards in these strata at these times, and then the regressors that they are for. */
  public static double[] baselines(int handle, int[] strata, double[] times) {
    LikelihoodFit fit = state(handle).fit();
    return Flat.join(fit.baselines(strata, times), fit.centres());
  }

  /** A row for each person, and a column for each coefficient and then for each of these baselines. */
  public static double[] influence(int handle, int[] strata, double[] times) {
    return Flat.join(state(handle).fit().influence(strata, times));
  }

  /** The sandwich of the same. */
  public static double[] covariance(int handle, int[] strata, double[] times, int[] clusters) {
    LikelihoodFit fit = state(handle).fit();
    return fit.covariance(fit.influence(strata, times), clusters.length == 0 ? null : clusters);
  }

  /** The number of nodes, a linear model's residual variance, and 1 if categories were projected. */
  public static double[] describeFit(int handle) {
    Estimation estimation = state(handle).estimation();
    return new double[] {estimation.nodes(), estimation.residualVariance(), estimation.isProjected() ? 1 : 0};
  }

  public static double[] describeError(int handle, int exposure) {
    return state(handle).estimation().describeError(exposure);
  }

  /** By row. */
  public static double[] compareSeconds(int handle, int exposure) {
    return Flat.join(state(handle).estimation().compareSeconds(exposure));
  }

  public static double[] expectedOutcomes(int handle) {
    return state(handle).estimation().expectedOutcomes();
  }

  /** For every person, their cumulative hazard between two times. */
  public static double[] expectedHazards(int handle, int[] strata, double[] from, double[] to) {
    double[] before = state(handle).fit().baselines(strata, from);
    double[] until = state(handle).fit().baselines(strata, to);
    Arrays.setAll(until, i -> until[i] - before[i]);
    return state(handle).estimation().expectedHazards(until);
  }

  private static double[] orNull(double[] values) {
    return values.length == 0 ? null : values;
  }

  private static State state(int handle) {
    return Handles.get(handle, State.class);
  }

  private static final class State {
    final Sample sample;
    final int threads;
    final Regressors regressors = new Regressors();
    Outcome outcome;
    Estimation estimation;
    LikelihoodFit fit;

    State(Sample sample, int threads) {
      this.sample = sample;
      this.threads = threads;
    }

    Estimation estimation() {
      Fault.require(estimation != null, "The readings have not been fitted.");
      return estimation;
    }

    LikelihoodFit fit() {
      Fault.require(fit != null, "The model has not been fitted.");
      return fit;
    }
  }
}

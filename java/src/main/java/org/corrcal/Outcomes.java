package org.corrcal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.corrcal.check.method.ErrorTails;
import org.corrcal.core.Fault;
import org.corrcal.core.Flat;
import org.corrcal.design.Family;
import org.corrcal.design.Response;
import org.corrcal.diagnosis.Approximation;
import org.corrcal.estimator.Estimator;
import org.corrcal.inference.CumulativeHazards;
import org.corrcal.inference.Fit;
import org.corrcal.nonlinear.Baselines;
import org.corrcal.nonlinear.CalibratedOutcome;
import org.corrcal.nonlinear.ConditionalScore;
import org.corrcal.nonlinear.RakedOutcome;
import org.corrcal.nonlinear.RakedScores;

/**
 * The bridge to the logistic, Poisson and Cox models. Conventions are {@link Engine}'s, whose methods serve these
 * models too. The outcome column of a Cox model is its event, and its k coefficients have no intercept.
 */
public final class Outcomes {
  private Outcomes() {}

  /** Chooses the outcome model: "logistic", "poisson", "quasi_poisson", or for Cox's "efron" or "breslow". */
  public static int setFamily(int handle, String family) {
    Handles.analysis(handle).data().family(Family.named(family));
    return handle;
  }

  /**
   * Adds the N values of an "offset" or, for Cox's model, an "exit" time, an "entry" time or a "stratum" numbered from
   * 0. If they have error, {@code truths} has the subset's n true values and the outcome is an error-prone column;
   * otherwise it is empty. Call it after {@link Engine#setSubset}.
   */
  public static int addCompanion(int handle, String role, double[] values, double[] truths) {
    Response.Companion companion = Arrays.stream(Response.Companion.values())
        .filter(known -> known.name().equalsIgnoreCase(role)).findFirst()
        .orElseThrow(() -> new Fault("argument", "Unknown role \"" + role + "\"."));
    Handles.analysis(handle).data().companion(companion, values, truths);
    return handle;
  }

  /** As {@link Engine#rake}, for the method "raking" or "adaptive". The latter may have fewer auxiliaries. */
  public static double[] rake(int handle, String method) {
    Analysis analysis = Handles.analysis(handle);
    RakedScores raked = estimator(analysis, method, RakedOutcome.class).raking(analysis.moments());
    return Flat.join(analysis.cohort().sampling().selectionProbabilities(), raked.factors(),
        Flat.join(raked.auxiliaries()));
  }

  /** The variance of the true linear predictor about the calibrated one, and the share by which it shrinks slopes. */
  public static double[] approximation(int handle) {
    Analysis analysis = Handles.analysis(handle);
    Approximation found = Approximation.of(analysis.cohort(), analysis.moments(),
        estimator(analysis, "calibration", CalibratedOutcome.class));
    return new double[] {found.variance, found.shrinkage};
  }

  /** The outcome's variance over that which the method "score" assumes, and the standard error of that ratio. */
  public static double[] dispersion(int handle) {
    Analysis analysis = Handles.analysis(handle);
    return estimator(analysis, "score", ConditionalScore.class).dispersion(analysis.moments());
  }

  /** Given each exposure's slope, the kurtosis of its changes between repeats where that is too high; else NaN. */
  public static double[] heavyTails(int handle, double[] slopes) {
    Analysis analysis = Handles.analysis(handle);
    double[] found = new double[slopes.length];
    Arrays.setAll(found, j -> ErrorTails.heavy(analysis.cohort(), analysis.moments(), j, slopes[j]));
    return found;
  }

  /**
   * Adds a method whose coefficients are a Cox method's, and then its cumulative baseline hazard for each pair of a
   * stratum and a time. Returns its name.
   */
  public static String addBaselines(int handle, String method, int[] strata, double[] times) {
    Analysis analysis = Handles.analysis(handle);
    return analysis.add(new Baselines(analysis.estimator(method), strata, times));
  }

  /**
   * For a method added so: the k values of the regressors at its baseline; its coefficients; and their sandwich
   * variance, which is NaN unless asked for.
   */
  public static double[] baselines(int handle, String name, boolean sandwich) {
    Analysis analysis = Handles.analysis(handle);
    Baselines baselines = estimator(analysis, name, Baselines.class);
    Fit fit = new Fit(baselines, analysis.moments(), sandwich);
    return Flat.join(baselines.centres(), fit.coefficients, fit.covariance.data);
  }

  /** For a method added so, {@link Baselines#sharesAtEvents}. */
  public static double[] sharesAtEvents(int handle, String name) {
    Analysis analysis = Handles.analysis(handle);
    return estimator(analysis, name, Baselines.class).sharesAtEvents(analysis.moments());
  }

  /**
   * {@link CumulativeHazards#at} for m rows, 2 x m. {@code regressors} is k x m, and the first three arguments are as
   * {@link #baselines} gives them.
   */
  public static double[] hazards(double[] centres, double[] estimates, double[] covariance, int[] baselines,
      double[] regressors, double[] offsets) {
    Fault.require(offsets.length == baselines.length && regressors.length == (long) centres.length * baselines.length,
        "Give each row a baseline, its regressors and an offset.");
    CumulativeHazards hazards = new CumulativeHazards(centres, estimates, covariance);
    double[][] rows = Flat.split(regressors, centres.length);
    return IntStream.range(0, rows.length).mapToObj(i -> hazards.at(baselines[i], rows[i], offsets[i]))
        .flatMapToDouble(Arrays::stream).toArray();
  }

  private static <T> T estimator(Analysis analysis, String method, Class<T> type) {
    Estimator estimator = analysis.estimator(method);
    Fault.require(type.isInstance(estimator), "This outcome model and method have no such result.");
    return type.cast(estimator);
  }
}

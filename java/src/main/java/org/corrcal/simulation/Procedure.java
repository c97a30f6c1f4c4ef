package org.corrcal.simulation;

import java.util.Arrays;
import java.util.List;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Distributions;
import org.corrcal.core.Fault;
import org.corrcal.core.Progress;
import org.corrcal.design.Family;
import org.corrcal.estimator.Estimator;
import org.corrcal.estimator.Options;
import org.corrcal.inference.Fieller;
import org.corrcal.inference.Fit;
import org.corrcal.inference.Jackknife;
import org.corrcal.inference.Replicates;
import org.corrcal.method.Method;
import org.corrcal.method.Methods;
import org.corrcal.method.Need;
import org.corrcal.moments.Moments;
import org.ejml.data.DMatrixRMaj;

/** One way to analyse a simulated cohort: a method, a kind of standard error and a kind of interval. */
final class Procedure {
  /** What is recorded of each coefficient in each replicate; NaN throughout if the fit failed. */
  static final int ESTIMATE = 0;
  static final int STANDARD_ERROR = 1;
  static final int COVERS = 2;
  static final int UNBOUNDED = 3;
  static final int FAILED_RESAMPLES = 4;
  static final int RECORDED = 5;

  final boolean onTruth;
  final boolean bootstrapped;
  final boolean integrates;
  private final boolean jackknifed;
  private final String method;
  private final String interval;

  /** From "method/se/interval", such as "calibration/sandwich/wald". The method "true" is naive on the truth. */
  Procedure(String description) {
    String[] parts = description.split("/");
    Fault.require(parts.length == 3 && List.of("sandwich", "jackknife", "bootstrap").contains(parts[1]),
        "A procedure is method/se/interval.");
    onTruth = "true".equals(parts[0]);
    method = onTruth ? "naive" : parts[0];
    bootstrapped = "bootstrap".equals(parts[1]);
    jackknifed = "jackknife".equals(parts[1]);
    interval = parts[2];
    integrates = Arrays.stream(Method.values())
        .anyMatch(known -> known.key().equals(method) && known.has(Method.Trait.INTEGRATES));
    Fault.require(!integrates || "sandwich/wald".equals(parts[1] + "/" + interval),
        "Method \"" + method + "\" has only the sandwich, with Wald intervals.");
    Fault.require(List.of("wald", "fieller").contains(interval)
        || bootstrapped && List.of("percentile", "bca").contains(interval), "That interval is not available.");
  }

  /** Null for a method that integrates. */
  Estimator estimator(Cohort cohort, Options options) {
    if (integrates) {
      Method.named(method).requireNeeds(cohort);
    }
    Estimator estimator = integrates ? null : new Methods(cohort, options, null).named(method);
    if (cohort.family() != Family.LINEAR && informingEvents(cohort) < cohort.layout().regressors.length) {
      throw new Fault("few_events", "There are no more events than slopes, which rcglm() and rccox() refuse.");
    }
    return estimator;
  }

  /** The rows with an event that the method rests on, or in a logistic model those without one if they are fewer. */
  private long informingEvents(Cohort cohort) {
    boolean validated = Method.named(method).needs().contains(Need.TRUE_VALUES);
    double[] outcomes = (validated ? cohort.trueResponse() : cohort.firstResponse()).values;
    long events = Arrays.stream(outcomes).filter(outcome -> outcome > 0).count();
    return cohort.family() == Family.LOGISTIC ? Math.min(events, outcomes.length - events) : events;
  }

  /** The record of each coefficient under a method that integrates. */
  double[][] integrate(Scenario scenario, SimulatedCohort data, Cohort cohort, double level) {
    IntegratedFit fit = new IntegratedFit(scenario, data, cohort.family());
    double[] truth = scenario.estimands();
    double[][] records = new double[truth.length][];
    for (int j = 0; j < records.length; j++) {
      double error = Math.sqrt(fit.variances[j]);
      boolean covers = Math.abs(fit.estimates[j] - truth[j]) <= Distributions.normalCritical(level) * error;
      records[j] = new double[] {fit.estimates[j], error, covers ? 1 : 0, 0, 0};
    }
    return records;
  }

  /**
   * The record of each coefficient.
   *
   * @param resamples the bootstrap's estimates by coefficient, or null for another variance
   * @throws Fault if the fit fails
   */
  double[][] apply(Cohort cohort, Estimator estimator, Moments moments, double[][] resamples, double[] truth,
      double level) {
    double[] estimates = estimator.coefficients(moments).toArray();
    Replicates replicates = resamples == null ? null : new Replicates(resamples);
    Jackknife jackknife = jackknifed ? new Jackknife(cohort, estimator, moments, new Progress(Jackknife.STEPS)) : null;
    DMatrixRMaj covariance = jackknifed ? jackknife.covariance
        : replicates == null ? Fit.influence(estimator, moments).covariance() : replicates.covariance();
    Fieller[] sets = "fieller".equals(interval) ? Fieller.of(estimator, moments, level) : null;
    double[][] influence = "bca".equals(interval) ? Fit.influence(estimator, moments).contributions() : null;
    double critical = jackknifed ? Distributions.studentCritical(level, jackknife.freedom)
        : Distributions.normalCritical(level);
    double[][] records = new double[estimates.length][];
    for (int j = 0; j < records.length; j++) {
      double error = Math.sqrt(covariance.get(j, j));
      boolean covers;
      if (sets != null) {
        covers = sets[j].contains(truth[j]);
      } else if ("wald".equals(interval)) {
        covers = Math.abs(estimates[j] - truth[j]) <= critical * error;
      } else {
        double[] limits = influence == null ? replicates.percentile(j, level)
            : replicates.bca(j, level, estimates[j], influence[j]);
        covers = limits[0] <= truth[j] && truth[j] <= limits[1];
      }
      records[j] = new double[] {estimates[j], error, covers ? 1 : 0, sets == null || sets[j].isBounded() ? 0 : 1,
        replicates == null ? 0 : replicates.failed()};
      if (!Arrays.stream(records[j]).allMatch(Double::isFinite)) {
        throw new Fault("infinite", "An estimate or its standard error is not finite.");
      }
    }
    return records;
  }
}

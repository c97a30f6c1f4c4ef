package org.corrcal.inference;

import org.corrcal.core.Fault;
import org.corrcal.core.Indices;

/** Takes a Cox model's baseline hazards to other values of the regressors, with their variance by the delta method. */
public final class CumulativeHazards {
  private final double[] centres;
  private final double[] estimates;
  private final double[] covariance;

  /**
   * Hazards from some baselines.
   *
   * @param centres the regressors' values at the baseline
   * @param estimates the slopes, and then the baselines
   * @param covariance theirs; or empty, for variances of NaN
   */
  public CumulativeHazards(double[] centres, double[] estimates, double[] covariance) {
    Fault.require(estimates.length >= centres.length
        && (covariance.length == 0 || covariance.length == estimates.length * estimates.length),
        "Give the slopes, the baselines, and their covariance or none.");
    this.centres = centres;
    this.estimates = estimates;
    this.covariance = covariance;
  }

  /** The hazard at these regressors and this offset, from one of the baselines, and the variance of its logarithm. */
  public double[] at(int baseline, double[] regressors, double offset) {
    int slopes = centres.length;
    Fault.require(baseline >= 0 && slopes + baseline < estimates.length, "There is no such baseline.");
    int[] used = Indices.concat(Indices.range(0, slopes), slopes + baseline);
    double hazard = estimates[slopes + baseline];
    double[] gradient = new double[slopes + 1];
    double predictor = offset;
    for (int j = 0; j < slopes; j++) {
      gradient[j] = regressors[j] - centres[j];
      predictor += gradient[j] * estimates[j];
    }
    gradient[slopes] = 1 / hazard;
    double variance = covariance.length == 0 ? Double.NaN : 0;
    for (int j = 0; covariance.length > 0 && j <= slopes; j++) {
      for (int k = 0; k <= slopes; k++) {
        variance += gradient[j] * covariance[used[j] * estimates.length + used[k]] * gradient[k];
      }
    }
    // Before the first event the hazard is zero, and known to be.
    return new double[] {hazard * Math.exp(predictor), hazard > 0 ? Math.max(0, variance) : 0};
  }
}

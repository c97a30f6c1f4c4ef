package org.corrcal.inference;

import java.util.List;
import org.corrcal.algebra.Dense;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Moments;
import org.corrcal.core.Fault;
import org.corrcal.core.Progress;
import org.corrcal.core.Workers;
import org.corrcal.estimator.Estimator;

/** Repeats every stage of several estimators on one set of resamples. */
public final class Bootstrap {
  private Bootstrap() {}

  /** The estimates by estimator, coefficient and replicate; NaN where a replicate failed. One step a replicate. */
  public static double[][][] run(Cohort cohort, List<Estimator> estimators, int replicates, long seed, int threads,
      Progress progress) {
    int count = cohort.layout().regressors.length;
    double[][][] estimates = new double[estimators.size()][count][replicates];
    Resampler resampler = new Resampler(cohort.sampling());
    double[][] scratch = new double[threads][];
    Workers.forEach(replicates, threads, (replicate, worker) -> {
      if (scratch[worker] == null) {
        scratch[worker] = new double[cohort.sampling().people()];
      }
      resampler.draw(seed, replicate, scratch[worker]);
      double[][] fits = refit(cohort, estimators, scratch[worker], 1);
      for (int e = 0; e < fits.length; e++) {
        for (int j = 0; j < count; j++) {
          estimates[e][j][replicate] = fits[e][j];
        }
      }
      progress.step();
    });
    return estimates;
  }

  /** Each estimator's coefficients when person i counts {@code multipliers[i]} times; NaN where it fails. */
  public static double[][] refit(Cohort cohort, List<Estimator> estimators, double[] multipliers, int threads) {
    double[][] fits = new double[estimators.size()][];
    Moments moments = null;
    for (int e = 0; e < fits.length; e++) {
      try {
        moments = moments == null ? new Moments(cohort, multipliers, threads) : moments;
        fits[e] = estimators.get(e).coefficients(moments).toArray();
      } catch (Fault failure) {
        fits[e] = Dense.filled(cohort.layout().regressors.length, Double.NaN);
      }
    }
    return fits;
  }
}

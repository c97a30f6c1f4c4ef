package org.corrcal.inference;

import java.util.List;
import java.util.function.Supplier;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Fault;
import org.corrcal.core.Progress;
import org.corrcal.core.Workers;
import org.corrcal.estimator.Estimator;
import org.corrcal.moments.Batch;
import org.corrcal.moments.Moments;

/** Repeats every stage of several estimators on one set of resamples. */
public final class Bootstrap {
  private Bootstrap() {}

  /** The estimates by estimator, coefficient and replicate; NaN where a replicate failed. One step a replicate. */
  public static double[][][] run(Cohort cohort, List<Estimator> estimators, int replicates, long seed, int threads,
      Progress progress) {
    double[][][] estimates = estimators.stream().map(estimator -> new double[estimator.size()][replicates])
        .toArray(double[][][]::new);
    Resampler resampler = new Resampler(cohort.sampling());
    int size = Math.max(1, Math.min(Batch.capacity(cohort, cohort.layout().regressors.length), replicates / threads));
    Batch[] batches = new Batch[threads];
    double[][][] counts = new double[threads][][];
    Workers.forEach((replicates + size - 1) / size, threads, (index, worker) -> {
      if (batches[worker] == null) {
        batches[worker] = new Batch(cohort);
        counts[worker] = new double[size][cohort.sampling().people()];
      }
      int first = index * size;
      Moments[] members = new Moments[Math.min(size, replicates - first)];
      for (int m = 0; m < members.length; m++) {
        double[] drawn = counts[worker][m];
        resampler.draw(seed, first + m, drawn);
        members[m] = unlessFaulty(() -> batches[worker].add(drawn));
      }
      for (int m = 0; m < members.length; m++) {
        store(fit(estimators, members[m]), estimates, first + m);
        progress.step();
      }
      batches[worker].clear();
    });
    return estimates;
  }

  /** Each estimator's coefficients when person i counts {@code multipliers[i]} times; NaN where it fails. */
  public static double[][] refit(Cohort cohort, List<Estimator> estimators, double[] multipliers, int threads) {
    return fit(estimators, unlessFaulty(() -> new Moments(cohort, multipliers, threads)));
  }

  /** Null moments are those of a resample that no estimator can use. */
  private static double[][] fit(List<Estimator> estimators, Moments moments) {
    double[][] fits = new double[estimators.size()][];
    for (int e = 0; e < fits.length; e++) {
      Estimator estimator = estimators.get(e);
      Matrix found = moments == null ? null : unlessFaulty(() -> estimator.coefficients(moments));
      fits[e] = found == null ? Dense.filled(estimator.size(), Double.NaN) : found.toArray();
    }
    return fits;
  }

  private static void store(double[][] fits, double[][][] estimates, int replicate) {
    for (int e = 0; e < fits.length; e++) {
      for (int j = 0; j < estimates[e].length; j++) {
        estimates[e][j][replicate] = fits[e][j];
      }
    }
  }

  private static <T> T unlessFaulty(Supplier<T> work) {
    try {
      return work.get();
    } catch (Fault failure) {
      return null;
    }
  }
}

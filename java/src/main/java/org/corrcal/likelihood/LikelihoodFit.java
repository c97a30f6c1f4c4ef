package org.corrcal.likelihood;

import java.util.Arrays;
import org.corrcal.core.Indices;
import org.corrcal.core.Workers;
import org.corrcal.likelihood.mixture.Baseline;
import org.corrcal.likelihood.mixture.Vectors;

/** The coefficients at the maximum. Their influence values carry the estimation of every other parameter. */
public final class LikelihoodFit {
  private final JointModel model;
  private final OutcomeModel regression;
  /** Null unless it is a Cox model. */
  private final Baseline baseline;
  private final Influences influences;
  private final int threads;
  /** Each coefficient as a combination of the parameters, whose intercept is that of centred columns. */
  private final double[][] combinations;

  /** For each of some functions, given by its derivatives by the parameters and by the log jumps or null. */
  @FunctionalInterface
  interface Influences {
    double[][] on(double[][][] gradients);
  }

  LikelihoodFit(JointModel model, OutcomeModel regression, Baseline baseline, Influences influences, int threads) {
    this.model = model;
    this.regression = regression;
    this.baseline = baseline;
    this.influences = influences;
    this.threads = threads;
    int first = regression.intercept < 0 ? 0 : 1;
    combinations = new double[first + regression.slopes.length][model.parameters.size()];
    for (int j = 0; j < regression.slopes.length; j++) {
      combinations[first + j][regression.slopes[j]] = 1;
      combinations[0][regression.slopes[j]] -= first * regression.centres[j];
    }
    if (first == 1) {
      combinations[0][regression.intercept] = 1;
    }
  }

  public double[] coefficients() {
    double[] values = model.parameters.values();
    return Arrays.stream(combinations).mapToDouble(own -> Vectors.dot(own, values, own.length)).toArray();
  }

  /** Every person's weighted influence on each coefficient, and then on these of a Cox model's {@link #baselines}. */
  public double[][] influence(int[] strata, double[] times) {
    double[][][] gradients = new double[combinations.length + times.length][][];
    for (int f = 0; f < gradients.length; f++) {
      int t = f - combinations.length;
      gradients[f] = t < 0 ? new double[][] {combinations[f], null}
          : new double[][] {new double[0], baseline.jumpsUntil(strata[t], times[t])};
    }
    return influences.on(gradients);
  }

  /** The regressors at which {@link #baselines} are the cumulative hazards. */
  public double[] centres() {
    return regression.centres.clone();
  }

  /** A Cox model's cumulative hazards in these strata at these times. */
  public double[] baselines(int[] strata, double[] times) {
    return baseline.until(strata, times);
  }

  /**
   * The sandwich, by columns.
   *
   * @param clusters numbers from 0 for the cohort, whose part is then multiplied by G / (G - 1), or null
   */
  public double[] covariance(double[][] influence, int[] clusters) {
    double[][] totals = clusters == null ? influence
        : Arrays.stream(influence).map(own -> byCluster(own, clusters)).toArray(double[][]::new);
    int size = totals.length;
    double[] covariance = new double[size * size];
    Workers.forEach(size, threads, (j, worker) -> {
      for (int l = 0; l <= j; l++) {
        covariance[j * size + l] = Vectors.dot(totals[j], totals[l], totals[j].length);
        covariance[l * size + j] = covariance[j * size + l];
      }
    });
    return covariance;
  }

  private static double[] byCluster(double[] influence, int[] clusters) {
    int count = Indices.count(clusters);
    double[] totals = new double[count + influence.length - clusters.length];
    for (int i = 0; i < clusters.length; i++) {
      totals[clusters[i]] += Math.sqrt(count / (count - 1.0)) * influence[i];
    }
    System.arraycopy(influence, clusters.length, totals, count, totals.length - count);
    return totals;
  }
}

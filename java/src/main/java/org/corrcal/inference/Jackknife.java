package org.corrcal.inference;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Derivative;
import org.corrcal.algebra.Matrix;
import org.corrcal.algebra.Noise;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.corrcal.core.Progress;
import org.corrcal.core.Workers;
import org.corrcal.estimator.Estimator;
import org.corrcal.moments.Moments;
import org.corrcal.moments.Sampling;
import org.ejml.data.DMatrixRMaj;

/**
 * The variance from leaving out one unit at a time, with its degrees of freedom. The units that matter are deleted: the
 * clusters, or else the subset's people, and any unit with a large share of a variance. For the others the change
 * converges to their influence value, which stands in for it.
 */
public final class Jackknife {
  /** The steps that it reports, however many units it deletes. */
  public static final int STEPS = 100;
  /** Past this many, only units with a large share are deleted. */
  private static final int MOST_DELETED = 500;
  private static final double LARGE_SHARE = 0.005;
  private static final double LEAST_FREEDOM = 3;

  public final DMatrixRMaj covariance;
  /** The part of it that is for what the subset could not show: {@link UnseenErrors}, and any {@link Noise}. */
  public final DMatrixRMaj unseen;
  /** The degrees of freedom of every t interval and test. */
  public final double freedom;
  /** The clusters that inform the variance, less one: Hotelling's limit on a joint test. Infinite without clusters. */
  public final double jointFreedom;
  /** How many units could not be deleted, there being no fit without them. They keep their influence values. */
  public final int failed;

  private final Sampling sampling;
  private final Influence influence;
  private final Shares shares;
  /** The clusters, the subset's people or everyone: the units whose number limits the precision. */
  private final int[] core;
  private final int[] deleted;
  private final double[][] linear;
  private final double[][] changes;

  public Jackknife(Cohort cohort, Estimator estimator, Moments moments, Progress progress) {
    sampling = moments.sampling();
    Matrix estimates = estimator.coefficients(moments);
    influence = new Influence(moments).add(estimates);
    boolean onSubset = influence.usesSecondPhase();
    shares = new Shares(influence, sampling);
    core = sampling.clusters() != null ? Indices.range(0, sampling.cohortClusters())
        : onSubset ? sampling.subsetPeople() : Indices.range(0, sampling.people());
    jointFreedom = spareClusters(onSubset);
    Map<Integer, double[]> picked = shares.pick(core.length <= MOST_DELETED ? core : new int[0], LARGE_SHARE);
    deleted = picked.keySet().stream().mapToInt(Integer::intValue).toArray();
    linear = picked.values().toArray(new double[0][]);
    changes = delete(estimator, moments, progress);
    failed = (int) Arrays.stream(changes).filter(Objects::isNull).count();
    Arrays.setAll(changes, d -> changes[d] == null ? linear[d].clone() : changes[d]);
    centreCore();
    DMatrixRMaj squares = shares.squares.copy();
    double[] fourthPowers = shares.fourthPowers.clone();
    for (int d = 0; d < deleted.length; d++) {
      accumulate(linear[d], -1, squares, fourthPowers);
      accumulate(changes[d], 1, squares, fourthPowers);
    }
    unseen = Dense.add(UnseenErrors.variance(estimator, estimates, moments), 1,
        Derivative.of(estimates).noiseCovariance());
    covariance = Dense.add(squares, 1, unseen);
    double spareRows = !onSubset ? sampling.cohortSize() - estimates.rows()
        : sampling.subsetPeople().length - (cohort.design().isTwoPhase() ? estimates.rows() : 1);
    freedom = Math.min(Math.max(1, Math.min(spareRows, jointFreedom)),
        satterthwaite(estimator.mainCoefficients(), squares, fourthPowers));
  }

  /**
   * Each person's influence value, with each deleted unit's total moved to its change. A survey design's variance of
   * their totals is its jackknife variance.
   */
  public double[][] values() {
    double[][] values = influence.values();
    // The design brings its own n / (n - 1).
    double factor = sampling.clusters() == null ? 1 : Math.sqrt(1 - 1.0 / core.length);
    for (int d = 0; d < deleted.length; d++) {
      int[] people = shares.people(deleted[d]);
      for (int j = 0; j < values.length; j++) {
        double shift = (changes[d][j] * (isCore(d) ? factor : 1) - linear[d][j]) / people.length;
        for (int person : people) {
          values[j][person] += shift;
        }
      }
    }
    return values;
  }

  private double spareClusters(boolean onSubset) {
    int[] clusters = sampling.clusters();
    if (clusters == null) {
      return Double.POSITIVE_INFINITY;
    }
    long informing = onSubset && !sampling.isExternal()
        ? Arrays.stream(Indices.pick(clusters, sampling.subsetPeople())).distinct().count() : core.length;
    return informing - 1;
  }

  /** The estimate less the estimate without each unit; null where there is none. */
  private double[][] delete(Estimator estimator, Moments moments, Progress progress) {
    double[][] found = new double[deleted.length][];
    if (deleted.length == 0) {
      return found;
    }
    Estimator held = estimator.held(moments);
    DMatrixRMaj whole = held.coefficients(moments).value();
    Workers.forEach(STEPS, moments.threads(), (step, worker) -> {
      for (int d = step; d < deleted.length; d += STEPS) {
        found[d] = change(whole, held, moments, shares.people(deleted[d]));
        progress.checkCancelled();
      }
      progress.step();
    });
    return found;
  }

  private static double[] change(DMatrixRMaj whole, Estimator held, Moments moments, int[] people) {
    try {
      double[] change = Dense.add(whole, -1, held.coefficients(moments.without(people)).value()).data;
      return Double.isFinite(StatUtils.sum(change)) ? change : null;
    } catch (Fault noFitWithoutThem) {
      return null;
    }
  }

  /** The jackknife's centring, and its factor (n - 1) / n. The centre is the one that the influence values have. */
  private void centreCore() {
    int[] inCore = IntStream.range(0, deleted.length).filter(this::isCore).toArray();
    if (inCore.length < core.length) {
      return;
    }
    double factor = Math.sqrt(1 - 1.0 / core.length);
    for (int j = 0; j < shares.fourthPowers.length; j++) {
      double bias = 0;
      for (int d : inCore) {
        bias += (changes[d][j] - linear[d][j]) / core.length;
      }
      for (int d : inCore) {
        changes[d][j] = factor * (changes[d][j] - bias);
      }
    }
  }

  private boolean isCore(int d) {
    return Arrays.binarySearch(core, deleted[d]) >= 0;
  }

  private static void accumulate(double[] values, int sign, DMatrixRMaj squares, double[] fourthPowers) {
    for (int i = 0; i < values.length; i++) {
      fourthPowers[i] += sign * Math.pow(values[i], 4);
      for (int j = 0; j < values.length; j++) {
        squares.add(i, j, sign * (values[i] * values[j]));
      }
    }
  }

  /**
   * Satterthwaite's rule, 2 v^2 / Var(v) for a variance v. One number serves the whole fit, so that every interval and
   * test agrees with every other: the harmonic mean over the coefficients that the correction is for.
   */
  private double satterthwaite(int[] coefficients, DMatrixRMaj squares, double[] fourthPowers) {
    double units = sampling.clusters() == null ? sampling.people() : core.length;
    double noise = 0;
    for (int j : coefficients) {
      double variance = squares.get(j, j);
      noise += variance > 0 ? Math.max(0, fourthPowers[j] / variance / variance - 1 / units) / 2 : 0;
    }
    return Math.max(LEAST_FREEDOM, coefficients.length / noise);
  }
}

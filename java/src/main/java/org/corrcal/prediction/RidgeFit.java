package org.corrcal.prediction;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Inverses;
import org.corrcal.core.Indices;
import org.corrcal.core.SmallSample;
import org.corrcal.rows.Blocks;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** A linear or logistic ridge regression in the subset, with {@link PriorVariances} for all but its first features. */
final class RidgeFit {
  /** The prior variances of the features that are always in: flat, or for a logit just enough to stop separation. */
  private static final double FLAT = 1e4;
  private static final double WIDE = 25;
  private static final int SELECTIONS = 3;
  private static final int MOST_STEPS = 50;
  private static final double CONVERGED = 1e-8;
  /** No logit moves further in a step, which keeps Newton's method from overshooting. */
  private static final double LONGEST_STEP = 3;

  /** The features that have a prior variance, and their coefficients. */
  int[] active;
  double[] coefficients;
  private final double[][] features;
  private final double[] response;
  private final double[] priorWeights;
  private final boolean logistic;
  private final double[] weights;
  /** Each row's linear predictor, and its working response. */
  private final double[] predictors;
  private final double[] working;
  private DMatrixRMaj inverse;

  /** The first {@code fixed} features, of which the first is the constant, are always in. */
  RidgeFit(double[][] features, int fixed, List<int[]> groups, double[] response, double[] priorWeights,
      boolean logistic) {
    this.features = features;
    this.response = response;
    this.priorWeights = priorWeights;
    this.logistic = logistic;
    weights = priorWeights.clone();
    predictors = new double[response.length];
    working = response.clone();
    double[] given = Arrays.copyOf(Dense.filled(fixed, logistic ? WIDE : FLAT), features.length);
    solve(given);
    double freedom = logistic ? 0 : SmallSample.spareRows(StatUtils.sum(priorWeights), fixed);
    for (int round = 0; round < (logistic ? SELECTIONS : 1); round++) {
      solve(new PriorVariances(sums(Indices.range(0, features.length)), given, groups, freedom).variances);
    }
  }

  /** The coefficients without one row: exactly for a linear fit, and by a Newton step for a logistic one. */
  double[] without(int row) {
    double[] values = Arrays.stream(active).mapToDouble(feature -> features[feature][row]).toArray();
    DMatrixRMaj direction = Dense.times(inverse, Dense.column(values));
    double leverage = weights[row] * Dense.dot(values, direction.data);
    double pull = weights[row] * (working[row] - predictors[row]) / (1 - leverage);
    return Dense.add(Dense.column(coefficients), -pull, direction).data;
  }

  private void solve(double[] variances) {
    active = IntStream.range(0, variances.length).filter(feature -> variances[feature] > 0).toArray();
    int[] each = Indices.range(0, active.length);
    for (int step = 0; step < MOST_STEPS; step++) {
      linearise();
      DMatrixRMaj sums = sums(active);
      DMatrixRMaj penalised = Dense.pick(sums, each, each);
      Arrays.stream(each).forEach(j -> penalised.add(j, j, 1 / variances[active[j]]));
      inverse = Inverses.of(penalised);
      coefficients = Dense.times(inverse, Dense.pick(sums, each, new int[] {active.length})).data;
      if (advance() < CONVERGED || !logistic) {
        return;
      }
    }
  }

  private void linearise() {
    for (int i = 0; logistic && i < response.length; i++) {
      double chance = 1 / (1 + Math.exp(-predictors[i]));
      double variance = Math.max(CONVERGED, chance * (1 - chance));
      weights[i] = priorWeights[i] * variance;
      working[i] = predictors[i] + (response[i] - chance) / variance;
    }
  }

  /** Moves the predictors towards those of the coefficients, and returns the largest change that was asked for. */
  private double advance() {
    double[] changes = new double[predictors.length];
    Arrays.setAll(changes, i -> -predictors[i]);
    for (int j = 0; j < active.length; j++) {
      CommonOps_DDRM.addEquals(Dense.column(changes), coefficients[j], Dense.column(features[active[j]]));
    }
    double largest = CommonOps_DDRM.elementMaxAbs(Dense.column(changes));
    CommonOps_DDRM.addEquals(Dense.column(predictors), logistic ? Math.min(1, LONGEST_STEP / largest) : 1,
        Dense.column(changes));
    return largest;
  }

  private DMatrixRMaj sums(int[] chosen) {
    return Blocks.crossProducts(Stream.concat(Arrays.stream(chosen).mapToObj(feature -> features[feature]),
        Stream.of(working)).toArray(double[][]::new), weights);
  }
}

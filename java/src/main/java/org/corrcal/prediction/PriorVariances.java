package org.corrcal.prediction;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.corrcal.algebra.Dense;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Chooses the prior variances of a ridge regression by their marginal likelihood. Every group of features starts at
 * zero, and the one that gains most is given its best variance, until no gain pays for the number of groups tried.
 */
final class PriorVariances {
  private static final int MOST_ROUNDS = 60;
  /** Variances are tried at these powers of two, over the sum of the weights. */
  private static final int LEAST_POWER = -3;
  private static final int MOST_POWER = 30;
  /** A share of the residual that only rounding can leave. */
  private static final double ROUNDING = 1e-12;

  /** For each feature, in units of the residual variance. */
  final double[] variances;
  /** The cross-products of the features and, last, the response, given the priors so far. */
  private final DMatrixRMaj sums;
  private final double total;
  /** The residual degrees of freedom, or 0 if the residual variance is known to be 1. */
  private final double freedom;

  /** {@code given} has the variances that are fixed beforehand, and zeros. The first feature is the constant. */
  PriorVariances(DMatrixRMaj sums, double[] given, List<int[]> groups, double freedom) {
    this.sums = sums.copy();
    this.freedom = freedom;
    total = sums.get(0, 0);
    variances = new double[given.length];
    IntStream.range(0, given.length).forEach(feature -> add(feature, given[feature]));
    double price = Math.log(1 + groups.size());
    for (int round = 0; round < MOST_ROUNDS && left() > ROUNDING * sums.get(given.length, given.length); round++) {
      Proposal best = groups.stream().map(Proposal::new).max(Comparator.comparingDouble(proposal -> proposal.gain))
          .orElse(null);
      if (best == null || !(best.gain > price)) {
        return;
      }
      Arrays.stream(best.group).forEach(feature -> add(feature, best.variance));
    }
  }

  private double left() {
    return sums.get(variances.length, variances.length);
  }

  private void add(int feature, double variance) {
    if (variance > 0) {
      variances[feature] += variance;
      DMatrixRMaj column = CommonOps_DDRM.extractColumn(sums, feature, null);
      CommonOps_DDRM.multAddTransB(-1 / (1 / variance + Math.max(0, column.get(feature))), column, column, sums);
    }
  }

  /** A group's best further variance, and what it adds to the log likelihood. */
  private final class Proposal {
    private final int[] group;
    private double variance;
    private double gain;

    Proposal(int[] group) {
      this.group = group;
      RealMatrix block = MatrixUtils.createRealMatrix(group.length, group.length);
      for (int i = 0; i < group.length; i++) {
        for (int j = 0; j < group.length; j++) {
          block.setEntry(i, j, sums.get(Math.min(group[i], group[j]), Math.max(group[i], group[j])));
        }
      }
      EigenDecomposition axes = new EigenDecomposition(block);
      double[] along = axes.getVT().operate(Dense.pick(sums, group, new int[] {variances.length}).data);
      for (int power = LEAST_POWER; power <= MOST_POWER; power++) {
        double tried = Math.scalb(1 / total, power);
        double explained = 0;
        double complexity = 0;
        for (int k = 0; k < group.length; k++) {
          double squares = Math.max(0, axes.getRealEigenvalue(k));
          explained += along[k] * along[k] / (1 / tried + squares);
          complexity += Math.log1p(tried * squares);
        }
        double fit = freedom > 0 ? -freedom * Math.log(Math.max(ROUNDING, 1 - explained / left())) : explained;
        if ((fit - complexity) / 2 > gain) {
          gain = (fit - complexity) / 2;
          variance = tried;
        }
      }
    }
  }
}

package org.corrcal.inference;

import java.util.Arrays;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Matrix;
import org.corrcal.estimator.DownweightedRecords;
import org.corrcal.estimator.Estimator;
import org.corrcal.moments.Moments;
import org.corrcal.moments.Sampling;
import org.corrcal.rows.Blocks;
import org.corrcal.rows.Layer;
import org.ejml.data.DMatrixRMaj;

/**
 * The variance that a subset cannot show when, by chance, it has fewer implausible records than its share. Were such a
 * record audited, it would move the estimate by its weight w times its score if it proved wrong, and by 1 - w times
 * its score if it proved right. The cohort thus gives a floor for their variance, and the subset's is topped up.
 */
final class UnseenErrors {
  /** The rest of the floor is left to the t distribution, which already allows for a noisy variance. */
  private static final double FAIR_SHARE = 0.5;

  private UnseenErrors() {}

  static DMatrixRMaj variance(Estimator estimator, Matrix estimates, Moments moments) {
    DownweightedRecords downweighted = estimator.downweighted();
    Sampling sampling = moments.sampling();
    if (downweighted.people.length == 0) {
      return new DMatrixRMaj(estimates.rows(), estimates.rows());
    }
    double[][] values = new Influence(moments).add(estimates, 1, 0).valuesOf(downweighted.people);
    double[] probabilities = sampling.selectionProbabilities();
    Layer auditedRows = downweighted.auditedRows;
    double share = auditedRows == null ? 1 : (double) auditedRows.size() / probabilities.length;
    double[] factors = new double[downweighted.people.length];
    double[] seenFactors = new double[factors.length];
    for (int i = 0; i < factors.length; i++) {
      factors[i] = Math.pow(Math.min(1, 1 / downweighted.weights[i] - 1), 2);
      int member = Arrays.binarySearch(sampling.subsetPeople(), downweighted.people[i]);
      boolean isAudited = member >= 0 && (auditedRows == null
          || auditedRows.firstRowFrom(downweighted.people[i]) < auditedRows.firstRowFrom(downweighted.people[i] + 1));
      seenFactors[i] = isAudited ? factors[i] / probabilities[member] / share : 0;
    }
    DMatrixRMaj floor = Blocks.crossProducts(values, factors);
    DMatrixRMaj seen = Blocks.crossProducts(values, seenFactors);
    double unseen = Arrays.stream(estimator.mainCoefficients())
        .mapToDouble(j -> floor.get(j, j) > 0 ? Math.max(0, FAIR_SHARE - seen.get(j, j) / floor.get(j, j)) : 0)
        .average().orElse(0);
    double expansion = (double) sampling.people() / probabilities.length / share - 1;
    return Dense.scale(unseen * expansion, floor);
  }
}

package org.corrcal.inference;

import java.util.Arrays;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Blocks;
import org.corrcal.cohort.Layer;
import org.corrcal.cohort.Moments;
import org.corrcal.cohort.Sampling;
import org.corrcal.estimator.Doubts;
import org.corrcal.estimator.Estimator;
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
    Doubts doubts = estimator.doubts();
    Sampling sampling = moments.sampling();
    if (doubts.people.length == 0) {
      return new DMatrixRMaj(estimates.rows(), estimates.rows());
    }
    double[][] values = new Influence(moments).add(estimates, 1, 0).valuesOf(doubts.people);
    double[] probabilities = sampling.selectionProbabilities();
    Layer witnesses = doubts.witnesses;
    double share = witnesses == null ? 1 : (double) witnesses.size() / probabilities.length;
    double[] factors = new double[doubts.people.length];
    double[] seenFactors = new double[factors.length];
    for (int i = 0; i < factors.length; i++) {
      factors[i] = Math.pow(Math.min(1, 1 / doubts.weights[i] - 1), 2);
      int member = Arrays.binarySearch(sampling.subsetPeople(), doubts.people[i]);
      boolean isWitness = member >= 0 && (witnesses == null
          || witnesses.firstRowFrom(doubts.people[i]) < witnesses.firstRowFrom(doubts.people[i] + 1));
      seenFactors[i] = isWitness ? factors[i] / probabilities[member] / share : 0;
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

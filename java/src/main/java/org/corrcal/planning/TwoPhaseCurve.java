package org.corrcal.planning;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Matrix;
import org.corrcal.core.Indices;
import org.corrcal.estimator.Estimator;
import org.corrcal.inference.Influence;
import org.corrcal.moments.Moments;
import org.corrcal.moments.Sampling;
import org.corrcal.moments.Strata;

/**
 * The variance by subset size for a validation or biomarker design: that of measuring everyone, plus that of sampling.
 * Another size multiplies every selection probability by one factor, up to 1.
 */
final class TwoPhaseCurve implements DoubleFunction<double[]> {
  private static final int HALVINGS = 60;

  private final Estimator estimator;
  private final Sampling sampling;
  private final double[] probabilities;
  private final double[] floors;
  /** What the subset's members owe to their second measure, about the mean of their stratum. */
  private final double[][] sampled;

  TwoPhaseCurve(Moments moments, Estimator estimator) {
    this.estimator = estimator;
    sampling = moments.sampling();
    probabilities = sampling.selectionProbabilities();
    Matrix estimates = estimator.coefficients(moments);
    double[][] first = new Influence(moments).add(estimates, 1, 0).values();
    double[][] second = new Influence(moments).add(estimates, 0, 1).values();
    int[] people = sampling.subsetPeople();
    floors = new double[first.length];
    sampled = new double[first.length][];
    for (int j = 0; j < first.length; j++) {
      sampled[j] = Indices.pick(second[j], people);
      double[] means = stratumMeans(moments.strata(), people, sampled[j]);
      for (int i = 0; i < people.length; i++) {
        sampled[j][i] -= means[i];
        floors[j] += Math.pow(first[j][people[i]] + means[i] + probabilities[i] * sampled[j][i], 2) / probabilities[i];
      }
      floors[j] = sampling.isExternal() ? Dense.dot(first[j], first[j]) : floors[j];
    }
  }

  @Override
  public double[] apply(double size) {
    double factor = sampling.isUnequal() ? factorFor(size) : size / probabilities.length;
    double inflation = Math.pow(estimator.inflation(size), 2);
    double[] variances = floors.clone();
    for (int j = 0; j < variances.length; j++) {
      for (int i = 0; i < probabilities.length; i++) {
        double share = sampling.isExternal() ? 1 / factor : Math.max(0, 1 / factor - probabilities[i]);
        variances[j] += inflation * share * sampled[j][i] * sampled[j][i];
      }
    }
    return variances;
  }

  private double factorFor(double size) {
    int pilot = probabilities.length;
    if (size <= pilot) {
      return size / pilot;
    }
    double low = 1;
    double high = 1 / Arrays.stream(probabilities).min().orElse(1);
    // Known probabilities only estimate the cohort's size, so sizes are stretched to end at that estimate.
    double wanted = pilot + (size - pilot) * (expectedSize(high) - pilot) / (sampling.cohortSize() - pilot);
    for (int halving = 0; halving < HALVINGS; halving++) {
      double middle = Math.sqrt(low * high);
      if (expectedSize(middle) < wanted) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  private double expectedSize(double factor) {
    return Arrays.stream(probabilities).map(probability -> Math.min(factor, 1 / probability)).sum();
  }

  /** For each person, the mean of the values in their stratum; zero without strata. */
  private static double[] stratumMeans(Strata strata, int[] people, double[] values) {
    double[] means = new double[people.length];
    if (strata != null) {
      for (int[] members : Indices.groups(Arrays.stream(people).map(strata::of).toArray())) {
        double mean = Arrays.stream(Indices.pick(values, members)).average().orElse(0);
        for (int member : members) {
          means[member] = mean;
        }
      }
    }
    return means;
  }
}

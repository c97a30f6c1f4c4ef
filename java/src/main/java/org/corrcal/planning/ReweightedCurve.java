package org.corrcal.planning;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.corrcal.algebra.Dense;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Fault;
import org.corrcal.estimator.Estimator;
import org.corrcal.inference.Fit;
import org.corrcal.moments.Moments;

/**
 * The variance by the number of people with repeats, for an estimator that iterates over rows. The pilot's people are
 * weighted to stand for a study of that size, and one step from the pilot's fit gives their influence values in it.
 */
final class ReweightedCurve implements DoubleFunction<double[]> {
  private final Cohort cohort;
  private final Estimator held;
  private final int threads;

  ReweightedCurve(Cohort cohort, Moments pilot, Estimator estimator) {
    this.cohort = cohort;
    held = estimator.held(pilot);
    threads = pilot.threads();
    if (cohort.sampling().subsetPeople().length == cohort.sampling().cohortSize()) {
      throw new Fault("method", "Everyone has repeats, so in this model nobody can stand for those who would not.");
    }
  }

  @Override
  public double[] apply(double size) {
    int[] subset = cohort.sampling().subsetPeople();
    int people = cohort.sampling().cohortSize();
    double[] multipliers = Dense.filled(people, (people - size) / (people - subset.length));
    Arrays.stream(subset).forEach(person -> multipliers[person] = size / subset.length);
    Moments moments = new Moments(cohort, multipliers, threads);
    double[] reciprocals = Arrays.stream(multipliers).map(count -> count > 0 ? 1 / count : 0).toArray();
    return Arrays.stream(Fit.influence(held, moments).values())
        .mapToDouble(values -> Dense.dot(Dense.multiply(values.clone(), reciprocals), values)).toArray();
  }
}

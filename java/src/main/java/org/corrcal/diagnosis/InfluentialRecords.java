package org.corrcal.diagnosis;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Matrix;
import org.corrcal.diagnosis.Finding.Kind;
import org.corrcal.estimator.Estimator;
import org.corrcal.inference.Bootstrap;
import org.corrcal.inference.Influence;
import org.ejml.data.DMatrixRMaj;

/** The subset's records that move the estimate most: found by their influence values, then left out one at a time. */
final class InfluentialRecords {
  private static final int EXAMINED = 5;
  /** In standard errors. */
  private static final double LARGE_CHANGE = 1;
  /** Influence values this small beside the estimate are rounding error: the fit is exact. */
  private static final double ROUNDING = 1e-12;

  private InfluentialRecords() {}

  /** A finding has the record's place in the subset, the coefficient, its value without the record, and the change. */
  static void check(Diagnosis diagnosis, Estimator estimator) {
    int[] people = diagnosis.cohort.sampling().subsetPeople();
    Matrix estimates = estimator.coefficients(diagnosis.moments);
    Influence influence = new Influence(diagnosis.moments).add(estimates);
    DMatrixRMaj covariance = influence.covariance();
    double[][] shares = shares(influence.values(), people);
    double[] largest = Arrays.stream(shares).mapToDouble(StatUtils::max).toArray();
    int[] examined = IntStream.range(0, people.length).boxed()
        .sorted(Comparator.comparingDouble(member -> -largest[member])).limit(EXAMINED).mapToInt(i -> i).toArray();
    for (int member : examined) {
      double[] multipliers = Dense.filled(diagnosis.cohort.sampling().people(), 1);
      multipliers[people[member]] = 0;
      double[] without =
          Bootstrap.refit(diagnosis.cohort, List.of(estimator), multipliers, diagnosis.moments.threads())[0];
      int worst = 0;
      double worstChange = 0;
      // The intercept mostly mirrors the slopes, so it counts only when it is alone.
      for (int j = Math.min(1, without.length - 1); j < without.length; j++) {
        // As in DFBETAS, the yardstick leaves the record out: a wild one makes up most of the standard error.
        double error = Math.sqrt(covariance.get(j, j) * Math.max(0, 1 - shares[member][j]));
        double estimate = estimates.get(j, 0);
        double change = error > ROUNDING * Math.abs(estimate) ? (estimate - without[j]) / error : 0;
        if (!(Math.abs(change) < Math.abs(worstChange))) {
          worst = j;
          worstChange = change;
        }
      }
      // A NaN means that there is no fit without this record.
      diagnosis.add(Kind.RECORD, member, worst).estimate(without[worst]).test(worstChange, Double.NaN)
          .flag(!(Math.abs(worstChange) <= LARGE_CHANGE));
    }
  }

  /** For each of these people, their share of each estimate's variance. */
  private static double[][] shares(double[][] influence, int[] people) {
    double[][] shares = new double[people.length][influence.length];
    for (int j = 0; j < influence.length; j++) {
      double total = Dense.dot(influence[j], influence[j]);
      for (int member = 0; total > 0 && member < people.length; member++) {
        shares[member][j] = influence[j][people[member]] * influence[j][people[member]] / total;
      }
    }
    return shares;
  }
}

package org.corrcal.diagnosis;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.corrcal.algebra.Dense;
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
    int[] targets = diagnosis.targets();
    int[] people = diagnosis.cohort.sampling().subsetPeople();
    double[] estimates = estimator.coefficients(diagnosis.moments).toArray();
    Influence influence = new Influence(diagnosis.moments)
        .add(estimator.coefficients(diagnosis.moments).pickRows(targets));
    DMatrixRMaj covariance = influence.covariance();
    double[][] shares = shares(influence.values(), people);
    double[] largest = IntStream.range(0, people.length)
        .mapToDouble(member -> IntStream.range(0, targets.length).mapToDouble(t -> shares[t][member]).max().orElse(0))
        .toArray();
    int[] examined = IntStream.range(0, people.length).boxed()
        .sorted(Comparator.comparingDouble(member -> -largest[member])).limit(EXAMINED).mapToInt(i -> i).toArray();
    for (int member : examined) {
      double[] multipliers = Dense.filled(diagnosis.cohort.sampling().people(), 1);
      multipliers[people[member]] = 0;
      double[] without =
          Bootstrap.refit(diagnosis.cohort, List.of(estimator), multipliers, diagnosis.moments.threads())[0];
      int worst = targets[0];
      double worstChange = 0;
      for (int t = 0; t < targets.length; t++) {
        // As in DFBETAS, the yardstick leaves the record out: a wild one makes up most of the standard error.
        double error = Math.sqrt(covariance.get(t, t) * Math.max(0, 1 - shares[t][member]));
        double change = error > ROUNDING * Math.abs(estimates[targets[t]])
            ? (estimates[targets[t]] - without[targets[t]]) / error : 0;
        if (!(Math.abs(change) <= Math.abs(worstChange))) {
          worst = targets[t];
          worstChange = change;
        }
      }
      // A NaN means that there is no fit without this record.
      diagnosis.add(Kind.RECORD, member, worst).estimate(without[worst]).test(worstChange, Double.NaN)
          .flag(!(Math.abs(worstChange) <= LARGE_CHANGE));
    }
  }

  /** Each of these people's share of each estimate's variance. */
  private static double[][] shares(double[][] influence, int[] people) {
    double[][] shares = new double[influence.length][people.length];
    for (int t = 0; t < shares.length; t++) {
      double total = Dense.dot(influence[t], influence[t]);
      for (int member = 0; total > 0 && member < people.length; member++) {
        shares[t][member] = Math.pow(influence[t][people[member]], 2) / total;
      }
    }
    return shares;
  }
}

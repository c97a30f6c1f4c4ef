package org.corrcal.diagnosis;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Inverses;
import org.corrcal.algebra.Matrix;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.corrcal.diagnosis.Finding.Kind;
import org.corrcal.estimator.Estimator;
import org.corrcal.inference.Influence;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Blocks;
import org.corrcal.rows.Layer;
import org.ejml.data.DMatrixRMaj;

/**
 * The subset's records that move the estimate most: found by their influence values, then left out one at a time. As
 * in DFBETAS, the yardstick leaves the record out too, since a wild one makes up most of the standard error.
 * Sound data have influential records too, so only one that also looks like a slip is flagged.
 */
final class InfluentialRecords {
  private static final int EXAMINED = 5;
  /** Both for a change in standard errors and for Cook's distance. */
  private static final double LARGE = 1;
  /** A standardised variance this small is rounding error: the fit is exact. */
  private static final double ROUNDING = 1e-24;

  private final Diagnosis diagnosis;
  private final Estimator estimator;
  private final Matrix estimates;
  private final double[][] influence;
  private final DMatrixRMaj covariance;
  private final DMatrixRMaj precision;
  private final int[] slips;

  InfluentialRecords(Diagnosis diagnosis, Estimator estimator) {
    this.diagnosis = diagnosis;
    this.estimator = estimator.held(diagnosis.moments);
    slips = Slips.of(diagnosis.cohort);
    // Asked first, so that every layer it needs is summed before anyone is left out.
    estimates = this.estimator.solve(diagnosis.moments);
    influence = new Influence(diagnosis.moments).add(estimator.solve(diagnosis.moments)).values();
    covariance = Blocks.crossProducts(influence, Dense.filled(influence[0].length, 1));
    precision = Inverses.ofCrossProducts(covariance, Indices.range(0, influence.length), Layer.COHORT);
  }

  void check() {
    int[] people = diagnosis.cohort.sampling().subsetPeople();
    double[] leverages = Arrays.stream(people).mapToDouble(person -> form(row(person), row(person))).toArray();
    IntStream.range(0, covariance.get(0, 0) > ROUNDING ? people.length : 0).boxed()
        .sorted(Comparator.comparingDouble(member -> -leverages[member])).limit(EXAMINED)
        .forEach(member -> leaveOut(member, people[member], leverages[member]));
  }

  /** The finding has the coefficient that moves most, its value without the record, the change and Cook's distance. */
  private void leaveOut(int member, int person, double leverage) {
    double[] own = row(person);
    // The intercept mostly mirrors the slopes, so it counts only when it is alone.
    int first = diagnosis.layout.regressors.length - own.length;
    int worst = Math.min(1 - first, own.length - 1);
    try {
      Moments without = diagnosis.moments.without(new int[] {person});
      double[] shifts = estimates.minus(estimator.solve(without)).toArray();
      double[] changes = new double[own.length];
      for (int j = worst; j < own.length; j++) {
        changes[j] = shifts[j] / Math.sqrt(Math.max(ROUNDING, covariance.get(j, j) - own[j] * own[j]));
        worst = Math.abs(changes[j]) > Math.abs(changes[worst]) ? j : worst;
      }
      // Sherman and Morrison's formula takes the record out of the precision.
      double cook = (form(shifts, shifts) + Math.pow(form(shifts, own), 2) / Math.max(0, 1 - leverage)) / own.length;
      diagnosis.add(Kind.RECORD, member, first + worst).estimate(estimator.coefficients(without).get(worst, 0))
          .test(changes[worst], cook).flag(isSlip(person) && (Math.abs(changes[worst]) > LARGE || cook > LARGE));
    } catch (Fault noFitWithoutIt) {
      diagnosis.add(Kind.RECORD, member, first + worst).flag(isSlip(person));
    }
  }

  private boolean isSlip(int person) {
    return Arrays.binarySearch(slips, person) >= 0;
  }

  private double[] row(int person) {
    double[] row = new double[influence.length];
    Arrays.setAll(row, j -> influence[j][person]);
    return row;
  }

  private double form(double[] left, double[] right) {
    return Dense.dot(left, Dense.times(precision, Dense.column(right)).data);
  }
}

package org.corrcal.inference;

import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Inverses;
import org.corrcal.algebra.Matrix;
import org.corrcal.core.Indices;
import org.corrcal.estimator.Estimator;
import org.corrcal.moments.Moments;
import org.ejml.data.DMatrixRMaj;

/** An estimator's result on the data as they are: coefficients, variance, and how far the correction can be trusted. */
public final class Fit {
  /** The usual rule for a weak instrument. */
  public static final double WEAK = 10;

  public final double[] coefficients;
  /** The sandwich variance, or NaN throughout if it was not asked for. */
  public final DMatrixRMaj covariance;
  /** For each exposure, the squared ratio of the denominator to its standard error: a robust first-stage F. */
  public final double[] strengths;
  /** Whether the implied Cov(X | Z) is positive definite. */
  public final boolean definite;

  public Fit(Estimator estimator, Moments moments, boolean sandwich) {
    Matrix estimates = estimator.coefficients(moments);
    coefficients = estimates.toArray();
    int count = coefficients.length;
    Influence influence = sandwich ? new Influence(moments).add(estimates, 1, estimator.inflation())
        : new Influence(moments);
    Matrix changes = relativeChange(estimator.denominator(moments));
    if (changes.rows() > 1) {
      // Or else x and x:z would each look weak whenever z is far from zero.
      Matrix basis = estimator.orthogonaliser(moments);
      changes = basis.solve(changes.times(basis));
    }
    for (int j = 0; j < changes.rows(); j++) {
      influence.add(changes.entry(j, j));
    }
    DMatrixRMaj all = influence.covariance();
    covariance = sandwich ? Dense.pick(all, Indices.range(0, count), Indices.range(0, count))
        : DMatrixRMaj.wrap(count, count, Dense.filled(count * count, Double.NaN));
    strengths = new double[changes.rows()];
    for (int j = 0; j < strengths.length; j++) {
      int at = all.numRows - strengths.length + j;
      strengths[j] = 1 / all.get(at, at);
    }
    definite = Inverses.isPositiveDefinite(estimator.trueCovariance(moments).value());
  }

  /** The influence of each person on the estimator's coefficients. */
  public static Influence influence(Estimator estimator, Moments moments) {
    return new Influence(moments).add(estimator.coefficients(moments), 1, estimator.inflation());
  }

  /** The identity matrix, with the derivative inverse(D) dD; its trace is the change in log det D. */
  static Matrix relativeChange(Matrix denominator) {
    return denominator.constant().solve(denominator);
  }
}

package org.corrcal.diagnosis;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import org.corrcal.estimator.Estimator;
import org.corrcal.inference.Fit;
import org.corrcal.moments.Moments;
import org.ejml.data.DMatrixRMaj;

/** Of the coefficients that a correction is for, the one on which another estimator differs most from a fit's own. */
public final class Shift {
  public final int coefficient;
  /** The other estimate. */
  public final double other;
  /** The fit's own, by the sandwich. */
  final double standardError;
  /** The difference, in such standard errors. */
  final double size;

  Shift(Estimator own, Estimator another, Moments moments) {
    double[] others = another.coefficients(moments).toArray();
    double[] estimates = own.coefficients(moments).toArray();
    DMatrixRMaj covariance = Fit.influence(own, moments).covariance();
    IntToDoubleFunction sizes = j -> Math.abs(others[j] - estimates[j]) / Math.sqrt(covariance.get(j, j));
    coefficient = Arrays.stream(own.mainCoefficients()).boxed().max(Comparator.comparingDouble(sizes::applyAsDouble))
        .orElseThrow();
    other = others[coefficient];
    standardError = Math.sqrt(covariance.get(coefficient, coefficient));
    size = sizes.applyAsDouble(coefficient);
  }
}

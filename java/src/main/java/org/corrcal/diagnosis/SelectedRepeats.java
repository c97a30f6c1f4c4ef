package org.corrcal.diagnosis;

import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Repeats;
import org.corrcal.core.Distributions;
import org.corrcal.core.Fault;
import org.corrcal.design.Design;
import org.corrcal.design.Layout;
import org.corrcal.estimator.Estimator;
import org.corrcal.inference.Influence;
import org.corrcal.linear.Calibrator;
import org.corrcal.method.Method;
import org.corrcal.method.Methods;
import org.corrcal.method.Need;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;
import org.ejml.data.DMatrixRMaj;

/**
 * Whether repeats that were chosen by an exact outcome bias a fit. They still give the errors' covariance; the harm is
 * that a person's number of readings tells of their outcome. So the fit is compared with one to first readings alone.
 * That comparison is noisy, so the bias that the numbers of readings predict counts too.
 */
public final class SelectedRepeats {
  /** A shift of fewer of the coefficient's standard errors than this leaves its interval nearly its level. */
  private static final double SLIGHT = 0.5;
  private static final double TOLERABLE_BIAS = 0.06;

  /** The coefficient that is most biased, counted from 0 among those reported; or -1. */
  public final int coefficient;
  /** Its value from first readings alone, or NaN. */
  public final double unselected;
  /** Also true where no comparison can be made. */
  public final boolean flagged;

  private SelectedRepeats(int coefficient, double unselected, boolean flagged) {
    this.coefficient = coefficient;
    this.unselected = unselected;
    this.flagged = flagged;
  }

  /** For a subset that was found to follow the outcome. */
  public static SelectedRepeats of(Cohort cohort, Moments moments, Estimator estimator, Method method) {
    SelectedRepeats unknown = new SelectedRepeats(-1, Double.NaN, true);
    // Choosing by an outcome with error chooses that error, and so spoils the errors' covariance too.
    if (!cohort.design().has(Design.Trait.REPEATS) || cohort.layout().outcomeHasError) {
      return unknown;
    }
    try {
      Method plain = method.needs().contains(Need.CLASSICAL_ERROR) ? method : Method.CALIBRATION;
      Matrix reference = new Methods(cohort.firstReadings()).named(plain.key()).coefficients(moments);
      int exposure = mostBiased(cohort.calibrating(), moments);
      int worst = exposure >= 0 ? estimator.mainCoefficients()[exposure]
          : mostShifted(moments, estimator.coefficients(moments), reference);
      return new SelectedRepeats(worst, worst < 0 ? Double.NaN : reference.get(worst, 0), worst >= 0);
    } catch (Fault defeated) {
      return unknown;
    }
  }

  /**
   * The exposure whose predicted bias is largest and too large, or -1. A slope's numerator takes each person's
   * reliability in proportion to their squared residual, and its denominator takes all alike.
   */
  private static int mostBiased(Cohort cohort, Moments moments) {
    Layout layout = cohort.layout();
    Matrix whole = moments.of(cohort.everyone());
    Matrix residual = whole.regress(layout.outcome, layout.exact, Layer.COHORT).residualMap();
    double[] bySquares = new double[layout.exposures.length];
    double[] alike = new double[bySquares.length];
    for (Repeats.Group group : cohort.repeats().groups()) {
      Matrix sums = moments.of(group.layer);
      Matrix map = Calibrator.of(cohort).map(moments, group);
      double share = sums.transformedBy(residual).get(0, 0) / whole.transformedBy(residual).get(0, 0);
      for (int j = 0; j < alike.length; j++) {
        double reliability = map.get(layout.exposures[j], layout.exposures[j]);
        bySquares[j] += reliability * share;
        alike[j] += reliability * sums.get(0, 0) / whole.get(0, 0);
      }
    }
    return largest(alike.length, j -> Math.abs(bySquares[j] / alike[j] - 1), TOLERABLE_BIAS);
  }

  /** Of the coefficients that differ from the reference's beyond chance, the one that differs most; or -1. */
  private static int mostShifted(Moments moments, Matrix own, Matrix reference) {
    int count = own.rows();
    Matrix shifts = own.minus(reference);
    DMatrixRMaj covariance = new Influence(moments).add(own).add(shifts).covariance();
    return largest(count, j -> {
      double square = Math.pow(shifts.get(j, 0), 2);
      double tail = Distributions.chiSquareTail(square / covariance.get(count + j, count + j), 1);
      return tail < Finding.FALSE_ALARM / count ? Math.sqrt(square / covariance.get(j, j)) : 0;
    }, SLIGHT);
  }

  private static int largest(int count, IntToDoubleFunction size, double least) {
    return IntStream.range(0, count).filter(j -> size.applyAsDouble(j) > least).boxed()
        .max(Comparator.comparingDouble(size::applyAsDouble)).orElse(-1);
  }
}

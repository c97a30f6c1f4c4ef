package org.corrcal.linear;

import org.corrcal.algebra.Inverses;
import org.corrcal.algebra.Matrix;
import org.corrcal.algebra.Regression;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Repeats;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.corrcal.estimator.Estimator;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;

/**
 * The paper's method when errors are independent of the truth: subtract from each row the projection of its errors
 * on (X*, Z), then fit least squares, weighting each person by their number of measures.
 */
public final class ProjectionCalibration extends Estimator implements Calibrator {
  /** Otherwise the truth's covariance is the cohort's less the errors'. */
  private final boolean truthFromSubset;

  public ProjectionCalibration(Cohort cohort) {
    super(cohort);
    requireOverlaps();
    truthFromSubset = cohort.design().isTwoPhase() && cohort.hasCovariates();
    if (truthFromSubset) {
      cohort.twoPhase().subset(layout.measuredExposures()).requireRoomFor(layout.regressors.length);
    }
  }

  @Override
  public Matrix solve(Moments moments) {
    Projection projection = new Projection(moments);
    Matrix sums = Matrix.zeros(layout.first.length, layout.first.length);
    for (Repeats.Group group : Calibrator.groups(cohort)) {
      sums = sums.plus(moments.of(group.layer).transformedBy(projection.map(group)).times(group.weight));
    }
    try {
      return sums.regress(layout.outcome, layout.regressors, Layer.COHORT).coefficients();
    } catch (Fault collinear) {
      // Either the observed columns are collinear, which this reports, or calibration has made them so.
      naive(moments);
      throw Inverses.unidentified();
    }
  }

  @Override
  public Matrix map(Moments moments, int measures) {
    return map(moments, new Repeats.Group(measures, cohort.everyone()));
  }

  @Override
  public Matrix map(Moments moments, Repeats.Group group) {
    return new Projection(moments).map(group);
  }

  @Override
  public Matrix denominator(Moments moments) {
    return truthFromSubset ? super.denominator(moments) : new Projection(moments).truth;
  }

  @Override
  public Matrix trueCovariance(Moments moments) {
    return denominator(moments);
  }

  private final class Projection {
    private final ErrorMoments errors;
    /** Cov(X | Z). */
    private final Matrix truth;
    /** Takes a row to the part of X* that Z does not explain. */
    private final Matrix surprise;

    Projection(Moments moments) {
      errors = new ErrorMoments(cohort, moments);
      int width = layout.first.length;
      if (truthFromSubset) {
        Matrix subset = moments.of(cohort.twoPhase().subset(layout.measuredExposures()));
        int[] trueExposures = Indices.pick(layout.reference, layout.exposures);
        // Called for its check: it names true columns that are collinear in the subset.
        subset.regress(layout.outcome, Indices.concat(layout.exact, trueExposures), Layer.SUBSET);
        Regression onExact = subset.regress(trueExposures, layout.exact, Layer.SUBSET);
        truth = onExact.residualCovariance();
        // The subset gives the slopes on Z, and the cohort the means.
        Matrix slopes = onExact.residualMap().pickColumns(layout.reference);
        Matrix means = errors.observed.pickColumns(0).over(errors.observed.total());
        surprise = slopes.minus(slopes.times(means).embedColumns(width, 0));
      } else {
        Regression onExact = errors.observed.regress(layout.exposures, layout.exact, Layer.COHORT);
        truth = onExact.residualCovariance().minus(errors.ofExposures(errors.covariance));
        surprise = onExact.residualMap();
      }
    }

    Matrix map(Repeats.Group group) {
      int width = layout.first.length;
      Matrix ofMean = group.errorsOfMeans(errors.covariance);
      Matrix expectedErrors = ofMean.pickColumns(layout.measuredExposures())
          .times(truth.plus(errors.ofExposures(ofMean)).solve(surprise)).plus(errors.mean.embedColumns(width, 0));
      return Matrix.identity(width).minus(expectedErrors.embedRows(width, layout.measured));
    }
  }
}

package org.corrcal.linear;

import org.corrcal.algebra.Matrix;
import org.corrcal.algebra.Regression;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Indices;
import org.corrcal.design.Design;
import org.corrcal.design.Layout;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;

/** The mean and covariance of the errors in the exposures and the outcome, and the moments they contaminate. */
public final class ErrorMoments {
  /** The cross-products of the error-prone measure, over every measure there is. */
  public final Matrix observed;
  public final Matrix mean;
  public final Matrix covariance;
  private final Layout layout;

  public ErrorMoments(Cohort cohort, Moments moments) {
    layout = cohort.layout();
    int count = layout.measured.length;
    if (cohort.design().isTwoPhase() && cohort.sampling().isPartial()) {
      observed = moments.of(cohort.everyone());
      mean = cohort.twoPhase().alike().stream().map(columns -> errors(moments, cohort.twoPhase().subset(columns))
          .coefficients().transpose().pickRows(columns).embedRows(count, columns)).reduce(Matrix::plus).orElseThrow();
      covariance = cohort.overlaps().assemble(rows -> errors(moments, rows).residualCovariance());
    } else if (cohort.design().isTwoPhase()) {
      observed = moments.of(cohort.everyone());
      Regression errors = errors(moments, cohort.twoPhase().subset().requireRoomFor(layout.exposures.length));
      mean = errors.coefficients().transpose();
      covariance = errors.residualCovariance();
    } else if (cohort.design().has(Design.Trait.REPEATS)) {
      observed = cohort.repeats().pooled(moments);
      mean = Matrix.zeros(count, 1);
      covariance = cohort.repeats().errorCovariance(moments);
    } else {
      observed = moments.of(cohort.everyone());
      mean = Matrix.zeros(count, 1);
      covariance = cohort.knownErrorCovariance();
    }
  }

  /** Takes a two-phase subset's row to (1, X*, Z, Y*) with first less second measure in each measured place. */
  public static Matrix errorMap(Layout layout) {
    int width = layout.first.length + layout.second.length;
    return Matrix.selector(Indices.range(0, layout.first.length), width)
        .minus(Matrix.selector(layout.second, width).embedRows(layout.first.length, layout.measured));
  }

  /** The regression of the observed exposures and outcome on the exact columns. */
  public Regression onExact() {
    return observed.regress(layout.measured, layout.exact, Layer.COHORT);
  }

  /** The exposures' block of a covariance matrix of the exposures and the outcome. */
  public Matrix ofExposures(Matrix whole) {
    return whole.pick(layout.measuredExposures(), layout.measuredExposures());
  }

  private Regression errors(Moments moments, Layer rows) {
    return moments.of(rows).transformedBy(errorMap(layout)).regress(layout.measured, new int[] {0}, Layer.SUBSET);
  }
}

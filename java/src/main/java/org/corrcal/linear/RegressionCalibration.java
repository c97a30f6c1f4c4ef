package org.corrcal.linear;

import java.util.ArrayList;
import java.util.List;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Substudy;
import org.corrcal.core.Indices;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;

/** The paper's method for a validation or biomarker subset: regress the second measure and the error on W. */
public final class RegressionCalibration extends RatioEstimator implements Calibrator {
  /** Each column is calibrated in the rows that have it. */
  private final List<Substudy> substudies = new ArrayList<>();

  public RegressionCalibration(Cohort cohort) {
    super(cohort);
    for (int[] columns : cohort.twoPhase().alike()) {
      substudies.add(new Substudy(columns, cohort.twoPhase().subset(columns).requireRoomFor(layout.regressors.length)));
    }
  }

  @Override
  SlopeEquations reduce(Moments moments) {
    Matrix cohortPart = naive(moments).embedColumns(layout.measured.length, layout.measuredOutcome());
    Matrix firstStage = firstStage(moments);
    substudies.forEach(substudy -> requireVarying(moments, substudy));
    return SlopeEquations.instrumental(layout, firstStage.plus(cohortPart));
  }

  @Override
  public Matrix map(Moments moments, int measures) {
    int width = layout.first.length;
    int[] kept = Indices.concat(layout.exact, layout.outcome);
    return Matrix.identity(kept.length).embed(width, width, kept, kept)
        .plus(firstStage(moments).transpose().embed(width, width, layout.measured, layout.regressors));
  }

  /** The coefficients on W of each true exposure, and of minus the outcome's error. */
  private Matrix firstStage(Moments moments) {
    return substudies.size() == 1 ? firstStage(moments, substudies.get(0).rows)
        : substudies.stream().map(substudy -> firstStage(moments, substudy.rows).pickColumns(substudy.columns)
            .embedColumns(layout.measured.length, substudy.columns)).reduce(Matrix::plus).orElseThrow();
  }

  private Matrix firstStage(Moments moments, Layer subset) {
    int count = layout.measured.length;
    Matrix fits = moments.of(subset)
        .regress(Indices.concat(layout.second, layout.outcome), layout.known, subset.stage()).coefficients();
    return fits.times(Matrix.identity(count).embedRows(count + 1, Indices.range(0, count))
        .minus(Matrix.identity(1).embed(count + 1, count, new int[] {count}, layout.measuredOutcome())));
  }
}

package org.corrcal.adaptive;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Substudy;
import org.corrcal.core.Fault;
import org.corrcal.estimator.Options;
import org.corrcal.linear.SlopeEquations;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;

/**
 * {@link AdaptiveBiomarker} when people have only some of the biomarkers. With the first measure as instrument each
 * biomarker is regressed on it apart, so no row need have two. Rows that have all add what their repeats say.
 */
public final class PartialBiomarker extends PartialTwoPhase {
  private final List<Function<Moments, Matrix>> beyondBulk = new ArrayList<>();
  /** Null unless the rows with every biomarker, and their repeats, are enough for a fit of their own. */
  private final AdaptiveBiomarker complete;
  private final double completeShare;

  public PartialBiomarker(Cohort cohort, boolean adaptive, Options options) {
    super(cohort, adaptive, options);
    substudies.forEach(substudy -> beyondBulk.add(split.beyondBulk(substudy.rows)));
    complete = adaptive && cohort.occasionCount() > 1 ? ofCompleteRows(options) : null;
    completeShare = complete == null ? 0 : Math.min(1, cohort.twoPhase().averaged().effectiveSize() / leastSize());
  }

  @Override
  public Matrix solve(Moments moments) {
    return reduce(moments).coefficients();
  }

  @Override
  public Matrix denominator(Moments moments) {
    return reduce(moments).denominator();
  }

  @Override
  Layer thinnest() {
    return cohort.twoPhase().smallest();
  }

  private SlopeEquations reduce(Moments moments) {
    int count = layout.measured.length;
    Matrix predicted = moments.of(split.bulk)
        .transformedBy(AdaptiveBiomarker.jointMap(layout, predict(moments).coefficients()))
        .over(split.cohortSize(moments));
    Matrix onFirst = Matrix.zeros(layout.regressors.length, count);
    Matrix onExact = Matrix.zeros(layout.exact.length, count);
    for (int s = 0; s < substudies.size(); s++) {
      Substudy substudy = substudies.get(s);
      requireVarying(moments, substudy);
      int[] columns = s == 0 ? layout.withExactOutcome(substudy.columns) : substudy.columns;
      Matrix joint = predicted.plus(beyondBulk.get(s).apply(moments));
      onFirst = onFirst.plus(regress(joint, columns, layout.regressors));
      onExact = onExact.plus(regress(joint, columns, layout.exact));
    }
    SlopeEquations byFirst = new SlopeEquations(layout, onFirst.pickRows(layout.exposures), onExact);
    return complete == null ? byFirst : complete.withRepeats(moments, byFirst, completeShare);
  }

  private Matrix regress(Matrix joint, int[] columns, int[] predictors) {
    return joint.regress(layout.second, predictors, Layer.COHORT).coefficients().pickColumns(columns)
        .embedColumns(layout.measured.length, columns);
  }

  private AdaptiveBiomarker ofCompleteRows(Options options) {
    try {
      // With less room than this, resamples of those rows would often fail.
      cohort.twoPhase().averaged().requireRoomFor(4 * layout.first.length);
      AdaptiveBiomarker estimator = new AdaptiveBiomarker(cohort, options);
      estimator.solve(new Moments(cohort, 1));
      return estimator;
    } catch (Fault tooFew) {
      return null;
    }
  }
}

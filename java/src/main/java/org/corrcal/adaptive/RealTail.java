package org.corrcal.adaptive;

import org.corrcal.algebra.Matrix;
import org.corrcal.algebra.Noise;
import org.corrcal.algebra.Regression;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Indices;
import org.corrcal.design.Layout;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;

/**
 * The moments of both measures in a real tail. The bulk's regression does not hold out there, and the subset has too
 * few such records for one of their own. So each second measure is first taken to be its own first measure, on its
 * scale, and the subset's tail corrects that. The correction divides by a blend of the cohort's tail and the subset's,
 * which keeps it bounded whether the subset has none of the extremes or the farthest of all.
 */
final class RealTail {
  private static final double SUBSET_SHARE = 0.5;

  private final Layout layout;
  private final Layer audited;
  /** The share of the bulk that joins the blend, as one record of the subset would. */
  private final double ridge;
  /** The first guess: a row for each column of the first measure, and a column for each second measure. */
  private final Matrix rescaling;

  /** {@code trusted} are the subset's rows in the bulk or the tail, and {@code audited} those in the tail. */
  RealTail(Cohort cohort, Layer trusted, Layer audited) {
    layout = cohort.layout();
    this.audited = audited;
    ridge = 1.0 / trusted.size();
    Matrix sums = new Moments(cohort, 1).of(trusted);
    Matrix lines = Matrix.zeros(layout.first.length, layout.second.length);
    for (int j = 0; j < layout.second.length; j++) {
      lines = lines.plus(line(sums.constant(), j).embedColumns(layout.second.length, j));
    }
    rescaling = lines;
  }

  /**
   * The tail's part of the mean cross-products of the first and the second measure.
   *
   * @param subsetSize the subset's whole weight
   * @param tail the tail's part of the cohort's mean cross-products
   * @param bulk the bulk's part
   */
  Matrix means(Moments moments, Matrix subsetSize, Matrix tail, Matrix bulk) {
    Matrix seen = moments.of(audited).over(subsetSize);
    Matrix seenFirst = seen.pick(layout.first, layout.first);
    Matrix blend = seenFirst.times(SUBSET_SHARE).plus(tail.times(1 - SUBSET_SHARE)).plus(bulk.times(ridge));
    Matrix misfit = seen.pick(layout.first, layout.second).minus(seenFirst.times(rescaling));
    int[] predictors = Indices.concat(layout.recorded, layout.outcome);
    Matrix prediction = rescaling.plus(blend.pick(predictors, predictors).solve(misfit.pickRows(predictors))
        .embedRows(layout.first.length, predictors));
    int width = seen.rows();
    Matrix residuals = Matrix.selector(layout.second, width)
        .minus(prediction.transpose().embedColumns(width, layout.first)).embedRows(width, layout.second);
    return tail.transformedBy(AdaptiveBiomarker.jointMap(layout, prediction)).plus(seen.transformedBy(residuals));
  }

  /**
   * The line that gives one first measure its second's mean and variance. Its slope lies between those of the two
   * regressions, and is as uncertain as they are apart: the variance allows for what the subset leaves of that.
   */
  private Matrix line(Matrix sums, int place) {
    int[] measures = {layout.measured[place], layout.second[place]};
    Regression onConstant = sums.regress(measures, new int[] {0}, Layer.SUBSET);
    Matrix spread = onConstant.residualCovariance();
    double product = Math.sqrt(spread.get(0, 0) * spread.get(1, 1));
    double ratio = product > 0 ? Math.copySign(product / spread.get(0, 0), spread.get(0, 1)) : 0;
    double doubt = product > 0 ? 2 * (1 - Math.abs(spread.get(0, 1)) / product) : 0;
    Matrix slope = Matrix.identity(1).plus(Noise.of(1).times(doubt)).times(ratio);
    Matrix intercept = onConstant.coefficients().entry(0, 1).minus(slope.times(onConstant.coefficients().get(0, 0)));
    return intercept.embedRows(layout.first.length, 0).plus(slope.embedRows(layout.first.length, measures[0]));
  }
}

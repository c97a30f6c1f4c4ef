package org.corrcal.estimator;

import java.util.HashMap;
import java.util.Map;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Layer;
import org.corrcal.cohort.Moments;
import org.corrcal.cohort.Overlaps;
import org.corrcal.core.Indices;

/**
 * {@link AdaptiveValidation} when people have only some of the true values. Nothing is assumed of the errors, so only
 * rows with both can tell how two true values vary together.
 */
final class PartialValidation extends PartialTwoPhase {
  private final Overlaps overlaps;
  /** Those with every true value, or null if they are too few beside the overlaps. */
  private final Layer complete;
  private final Map<Layer, Layer> doubted = new HashMap<>();
  private final double allowance;

  PartialValidation(Cohort cohort, boolean adaptive, boolean smallSample) {
    super(cohort, adaptive, smallSample);
    overlaps = cohort.twoPhase().overlaps().requireAll();
    Layer all = cohort.twoPhase().subset();
    complete = 2 * all.size() >= overlaps.smallest().size() ? all : null;
    for (int k = 0; k < layout.proneCount(); k++) {
      for (int j = 0; j <= k; j++) {
        doubted.computeIfAbsent(complete == null ? overlaps.of(j, k) : complete, trust::doubted);
      }
    }
    Layer subset = cohort.subsetFirst();
    double rows = leastSize();
    double unmeasured = cohort.sampling().isExternal() ? 1 : 1 - rows / cohort.everyone().size();
    double typicalWeight = new Moments(cohort, 1).of(subset).get(0, 0) / subset.effectiveSize();
    allowance = smallSample ? unmeasured * typicalWeight * rows / SmallSample.spareRows(rows, layout.first.length) : 0;
  }

  @Override
  public Matrix solve(Moments moments) {
    int width = layout.first.length;
    JointPrediction prediction = predict(moments);
    Matrix trusted = moments.of(trust.cohort);
    Matrix scatter = prediction.residualCovariance(allowance).embed(width, width, layout.measured, layout.measured);
    return trusted.transformedBy(EfficientTwoPhase.predictionMap(layout, prediction.coefficients()))
        .plus(scatter.scaledBy(trusted.total())).over(trust.cohortSize(moments)).plus(doubtedPart(moments))
        .regress(layout.outcome, layout.regressors, Layer.SUBSET).coefficients();
  }

  @Override
  Layer thinnest() {
    return complete == null ? overlaps.smallest() : complete;
  }

  /** The complete rows are preferred: the chance share of them that is doubted cancels in a slope. */
  private Matrix doubtedPart(Moments moments) {
    if (complete != null) {
      return doubtedMeans(moments, complete);
    }
    int width = layout.first.length;
    int[] prone = Indices.pick(layout.measured, Indices.range(0, layout.proneCount()));
    int[] exact = Indices.complement(prone, width);
    Matrix part = overlaps.assemble(rows -> doubtedMeans(moments, rows).pick(layout.measured, layout.measured))
        .embed(width, width, layout.measured, layout.measured)
        .plus(doubtedMeans(moments, overlaps.of(0, 0)).pick(exact, exact).embed(width, width, exact, exact));
    for (int j = 0; j < prone.length; j++) {
      int[] column = {prone[j]};
      Matrix withExact = doubtedMeans(moments, overlaps.of(j, j)).pick(exact, column)
          .embed(width, width, exact, column);
      part = part.plus(withExact).plus(withExact.transpose());
    }
    return part;
  }

  private Matrix doubtedMeans(Moments moments, Layer rows) {
    return moments.of(doubted.get(rows)).pick(layout.reference, layout.reference).over(moments.of(rows).total());
  }
}

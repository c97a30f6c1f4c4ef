package org.corrcal.adaptive;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Overlaps;
import org.corrcal.core.Indices;
import org.corrcal.core.SmallSample;
import org.corrcal.estimator.Options;
import org.corrcal.linear.EfficientTwoPhase;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;

/**
 * {@link AdaptiveValidation} when people have only some of the true values. Nothing is assumed of the errors, so only
 * rows with both can tell how two true values vary together.
 */
public final class PartialValidation extends PartialTwoPhase {
  private final Overlaps overlaps;
  /** Those with every true value, or null if they are too few beside the overlaps. */
  private final Layer complete;
  private final Map<Layer, Function<Moments, Matrix>> beyondBulk = new HashMap<>();
  private final double allowance;

  public PartialValidation(Cohort cohort, boolean adaptive, Options options) {
    super(cohort, adaptive, options);
    overlaps = cohort.twoPhase().overlaps().requireAll();
    Layer all = cohort.twoPhase().subset();
    complete = 2 * all.size() >= overlaps.smallest().size() ? all : null;
    for (int k = 0; k < layout.proneCount(); k++) {
      for (int j = 0; j <= k; j++) {
        beyondBulk.computeIfAbsent(complete == null ? overlaps.of(j, k) : complete, split::beyondBulk);
      }
    }
    Layer subset = cohort.subsetFirst();
    double rows = leastSize();
    double unmeasured = cohort.sampling().isExternal() ? 1 : 1 - rows / cohort.everyone().size();
    double typicalWeight = new Moments(cohort, 1).of(subset).get(0, 0) / subset.effectiveSize();
    allowance = !options.smallSample ? 0
        : unmeasured * typicalWeight * rows / SmallSample.spareRows(rows, layout.first.length);
  }

  @Override
  public Matrix solve(Moments moments) {
    int width = layout.first.length;
    JointPrediction prediction = predict(moments);
    Matrix trusted = moments.of(split.bulk);
    Matrix scatter = prediction.residualCovariance(allowance).embed(width, width, layout.measured, layout.measured);
    Matrix bulk = trusted.transformedBy(EfficientTwoPhase.predictionMap(layout, prediction.coefficients()))
        .plus(scatter.scaledBy(trusted.total())).over(split.cohortSize(moments));
    return split.leastSquares(bulk.plus(partBeyondBulk(moments)), moments);
  }

  @Override
  Layer thinnest() {
    return complete == null ? overlaps.smallest() : complete;
  }

  /** The complete rows are preferred: the chance share of them that is doubted cancels in a slope. */
  private Matrix partBeyondBulk(Moments moments) {
    if (complete != null) {
      return meansBeyondBulk(moments, complete);
    }
    int width = layout.first.length;
    int[] prone = Indices.pick(layout.measured, Indices.range(0, layout.proneCount()));
    int[] exact = Indices.complement(prone, width);
    Matrix part = overlaps.assemble(rows -> meansBeyondBulk(moments, rows).pick(layout.measured, layout.measured))
        .embed(width, width, layout.measured, layout.measured)
        .plus(meansBeyondBulk(moments, overlaps.of(0, 0)).pick(exact, exact).embed(width, width, exact, exact));
    for (int j = 0; j < prone.length; j++) {
      int[] column = {prone[j]};
      Matrix withExact = meansBeyondBulk(moments, overlaps.of(j, j)).pick(exact, column)
          .embed(width, width, exact, column);
      part = part.plus(withExact).plus(withExact.transpose());
    }
    return part;
  }

  private Matrix meansBeyondBulk(Moments moments, Layer rows) {
    return beyondBulk.get(rows).apply(moments).pick(layout.reference, layout.reference);
  }
}

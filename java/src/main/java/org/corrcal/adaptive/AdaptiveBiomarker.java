package org.corrcal.adaptive;

import java.util.function.Function;
import org.corrcal.algebra.Matrix;
import org.corrcal.algebra.Regression;
import org.corrcal.cohort.BiomarkerRepeats;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Indices;
import org.corrcal.core.SmallSample;
import org.corrcal.design.Layout;
import org.corrcal.estimator.DownweightedRecords;
import org.corrcal.estimator.Estimator;
import org.corrcal.estimator.Options;
import org.corrcal.linear.SlopeEquations;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;
import org.corrcal.tails.TrimmingRule;

/**
 * Two sets of equations for the slopes, combined by their joint covariance. The first measure is the instrument of
 * one, as far as it is plausible; the other, where biomarkers have repeats, is their own moment correction. The
 * covariance is that of normal theory and is held fixed in the derivative: it affects precision, not consistency.
 */
public final class AdaptiveBiomarker extends Estimator {
  /** The weights depend on the slopes, but so slightly that this many rounds settle them. */
  private static final int ROUNDS = 3;

  private final Layer subset;
  private final BulkAndTail split;
  private final Layer subsetBulk;
  private final Function<Moments, Matrix> beyondBulk;
  /** Null if there are too few. */
  private final BiomarkerRepeats repeats;
  private final double subsetSize;
  private final double cohortShare;
  private final double repeatSize;
  private final double widening;

  public AdaptiveBiomarker(Cohort cohort, Options options) {
    super(cohort);
    subset = cohort.twoPhase().averaged().requireRoomFor(layout.first.length);
    split = BulkAndTail.ofTwoPhases(cohort, TrimmingRule.sources(cohort), options);
    subsetBulk = split.bulkOf(subset);
    beyondBulk = split.beyondBulk(subset);
    BiomarkerRepeats all = layout.exposures.length > 0 && cohort.occasionCount() > 1 ? new BiomarkerRepeats(cohort)
        : null;
    repeats = all != null && all.within.size() >= layout.exposures.length + 2 ? all : null;
    subsetSize = subset.effectiveSize();
    cohortShare = Math.min(1, subsetSize / cohort.everyone().effectiveSize());
    repeatSize = repeats == null ? 0 : SmallSample.spareRows(repeats.within.effectiveSize(), repeats.within.width());
    widening = options.smallSample ? subsetSize / SmallSample.spareRows(subsetSize, layout.exact.length) : 1;
  }

  @Override
  public DownweightedRecords downweighted() {
    return split.downweighted;
  }

  @Override
  public Matrix solve(Moments moments) {
    return new Instruments(moments).reduced().coefficients();
  }

  @Override
  public Matrix denominator(Moments moments) {
    return new Instruments(moments).reduced().denominator();
  }

  /**
   * Adds the second set of equations to a first set found from more rows than these.
   *
   * @param share how many these rows are, as a share of those
   */
  SlopeEquations withRepeats(Moments moments, SlopeEquations wider, double share) {
    return new Instruments(moments).reduced(wider, share);
  }

  /** Takes a first measure to itself, followed by the biomarkers that it predicts. */
  static Matrix jointMap(Layout layout, Matrix prediction) {
    int width = layout.first.length + layout.second.length;
    return Matrix.identity(layout.first.length).embedRows(width, layout.first)
        .plus(prediction.transpose().embedRows(width, layout.second));
  }

  private final class Instruments {
    private final Moments moments;
    private final int[] exposures = layout.measuredExposures();
    private final Regression prediction;
    /** The mean cross-products of the first and the second measure. */
    private final Matrix joint;
    /** [D n] with the first measure as instrument, each row a coefficient on it. */
    private final SlopeEquations byFirst;

    Instruments(Moments moments) {
      this.moments = moments;
      prediction = moments.of(subsetBulk).regress(layout.second, layout.first, subset.stage());
      requireVarying(moments, subsetBulk, Indices.pick(layout.reference, layout.exposures));
      Matrix map = jointMap(layout, prediction.coefficients());
      joint = moments.of(split.bulk).transformedBy(map).over(split.cohortSize(moments)).plus(beyondBulk.apply(moments));
      byFirst = new SlopeEquations(layout,
          joint.regress(layout.second, layout.regressors, Layer.COHORT).coefficients().pickRows(layout.exposures),
          joint.regress(layout.second, layout.exact, Layer.COHORT).coefficients());
    }

    SlopeEquations reduced() {
      return reduced(byFirst, 1);
    }

    SlopeEquations reduced(SlopeEquations wider, double ownShare) {
      if (repeats == null) {
        return wider;
      }
      Matrix sums = moments.of(repeats.means);
      Matrix share = sums.entry(0, sums.rows() - 1).over(sums.total());
      Matrix within = moments.of(repeats.within);
      int[] contrasts = Indices.range(1, exposures.length + 1);
      Matrix errors = within.pick(contrasts, contrasts).over(within.total().over(share))
          .embedColumns(layout.measured.length, exposures);
      Matrix observed = sums.regress(layout.second, layout.exact, Layer.SUBSET).residualCovariance().times(widening);
      Matrix instruments = joint.regress(layout.exposures, layout.exact, Layer.COHORT).residualCovariance();
      // Taking from the second set what the first explains leaves two sets that are uncorrelated.
      Matrix first = byFirst.denominator().transpose().times(instruments).constant().times(byFirst.equations());
      Matrix second = observed.pickRows(exposures).minus(errors).minus(first);
      Matrix unexplained = sums.regress(Indices.pick(layout.second, exposures), layout.regressors, Layer.SUBSET)
          .residualCovariance();
      Matrix base = wider == byFirst ? first
          : wider.denominator().transpose().times(instruments).constant().times(wider.equations());
      Matrix combined = base.plus(second.times(ownShare));
      for (int round = 0; round < ROUNDS; round++) {
        Matrix residual = byFirst.residualWeights(byFirst.slopes(combined.constant()));
        double total = Math.max(Double.MIN_NORMAL, form(observed, residual));
        double unpredicted = Math.min(total, form(prediction.residualCovariance(), residual) * widening);
        double firstNoise = unpredicted + cohortShare * (total - unpredicted);
        Matrix secondNoise = unexplained.times(total).plus(first.pickColumns(exposures).times(total - firstNoise))
            .plus(errorNoise(errors, residual));
        Matrix weight = secondNoise.solve(second.pickColumns(exposures)).transpose().times(firstNoise);
        combined = base.plus(weight.times(ownShare).constant().times(second));
      }
      return wider.with(combined);
    }

    /** The subset's size times the variance that the biomarkers' errors, and estimating them, add to the second set. */
    private Matrix errorNoise(Matrix errors, Matrix residual) {
      Matrix shared = errors.times(residual);
      double variance = residual.pickRows(exposures).transpose().times(shared).get(0, 0);
      Matrix outer = shared.times(shared.transpose());
      return outer.plus(errors.pickColumns(exposures).times(variance).plus(outer).times(subsetSize / repeatSize));
    }

    private double form(Matrix matrix, Matrix vector) {
      return vector.transpose().times(matrix).times(vector).get(0, 0);
    }
  }
}

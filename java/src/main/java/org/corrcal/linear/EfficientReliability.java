package org.corrcal.linear;

import java.util.ArrayList;
import java.util.List;
import org.corrcal.algebra.Matrix;
import org.corrcal.algebra.Regression;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Repeats;
import org.corrcal.core.SmallSample;
import org.corrcal.estimator.Estimator;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Moment correction with two improvements. People with different numbers of measures get the weights that minimise
 * the variance of the estimating equation n - D b. And b minimises (n - D b)' A (n - D b) + tr(A Var(n - D b)), with
 * A the inverse of Cov(X* | Z), which keeps it finite when D is near zero. Both use normal-theory variances, and are
 * held fixed in the derivative; neither is needed for consistency.
 */
public class EfficientReliability extends Estimator {
  /** Keeps every weight positive. */
  private static final double MOST_LEAN = 0.95;

  private final List<Repeats.Group> groups;
  private final Layer within;
  private final boolean smallSample;
  private final double[] groupSizes;
  private final double withinSize;

  public EfficientReliability(Cohort cohort, boolean smallSample) {
    super(cohort);
    requireOverlaps();
    this.smallSample = smallSample;
    groups = cohort.repeats().groups();
    within = cohort.repeats().within();
    withinSize = within.effectiveSize();
    groupSizes = groups.stream().mapToDouble(group -> group.layer.effectiveSize()).toArray();
  }

  @Override
  public Matrix solve(Moments moments) {
    Weighted fit = optimal(moments);
    return fit.reduced.coefficients(smallSample ? fit.shrunkSlopes() : fit.reduced.slopes(fit.reduced.equations()));
  }

  @Override
  public Matrix ratio(Moments moments) {
    return units().coefficients(optimal(moments).reduced.coefficients());
  }

  @Override
  public Matrix denominator(Moments moments) {
    return optimal(moments).reduced.denominator();
  }

  @Override
  public Matrix trueCovariance(Moments moments) {
    return denominator(moments);
  }

  @Override
  public double inflation(double subsetSize) {
    return smallSample ? SmallSample.inflation(subsetSize, within.width(), SmallSample.SQUARE) : 1;
  }

  @Override
  public double inflation() {
    return inflation(withinSize);
  }

  /** The cross-products of a group's means. */
  public Matrix sums(Moments moments, Repeats.Group group) {
    return moments.of(group.layer);
  }

  private Weighted optimal(Moments moments) {
    ErrorMoments errors = new ErrorMoments(cohort, moments);
    Matrix observed = cohort.repeats().pooled(moments, group -> sums(moments, group))
        .regress(layout.measured, layout.exact, Layer.COHORT).residualCovariance().constant();
    Matrix metric = errors.ofExposures(observed).solve(Matrix.identity(layout.exposures.length)).constant();
    double[] byMeasures = groups.stream().mapToDouble(group -> group.weight).toArray();
    Weighted pilot = new Weighted(moments, errors, metric, byMeasures);
    Matrix residual = pilot.reduced.residualWeights(
        smallSample ? pilot.shrunkSlopes() : pilot.reduced.slopes(pilot.reduced.equations()));
    return new Weighted(moments, errors, metric, pilot.optimalWeights(observed, residual));
  }

  /** The moment correction under one set of weights, a weight for a person of each group. */
  private final class Weighted {
    private final Moments moments;
    private final ErrorMoments errors;
    private final Matrix metric;
    private final double[] weights;
    private final Regression onExact;
    private final double total;
    /** The weighted mean of 1 / k: how much of the error covariance is left in the means. */
    private final Matrix errorShare;
    private final SlopeEquations reduced;

    Weighted(Moments moments, ErrorMoments errors, Matrix metric, double[] weights) {
      this.moments = moments;
      this.errors = errors;
      this.metric = metric;
      this.weights = weights;
      Matrix sums = Matrix.zeros(layout.first.length, layout.first.length);
      Matrix share = Matrix.zeros(1, 1);
      List<Matrix> totals = new ArrayList<>();
      for (int g = 0; g < weights.length; g++) {
        Matrix part = sums(moments, groups.get(g)).times(weights[g]);
        sums = sums.plus(part);
        share = share.plus(part.total().times(1.0 / groups.get(g).weight));
        totals.add(part.total());
      }
      total = sums.get(0, 0);
      errorShare = share.over(sums.total());
      onExact = sums.regress(layout.measured, layout.exact, Layer.COHORT);
      Matrix truth = onExact.residualCovariance().minus(cohort.sampling().isPartial()
          ? cohort.repeats().errorsOfMeans(errors.covariance, totals).over(sums.total())
          : errors.covariance.over(sums.total().over(share)));
      reduced = new SlopeEquations(layout, truth.pickRows(layout.measuredExposures()), onExact.coefficients());
    }

    Matrix shrunkSlopes() {
      Matrix penalty = spread(errors.covariance)
          .times(Math.pow(errorShare.get(0, 0), 2) / SmallSample.spareRows(withinSize, within.width()));
      Matrix residuals = onExact.residualMap();
      for (int g = 0; g < weights.length; g++) {
        Matrix part = sums(moments, groups.get(g)).transformedBy(residuals).times(weights[g] / total);
        penalty = penalty.plus(spread(part).times(1 / groupSizes[g]));
      }
      return reduced.slopes(reduced.denominator().transpose().times(metric).times(reduced.equations())
          .plus(penalty.pickRows(layout.measuredExposures()).constant()));
    }

    /** The weights that minimise the variance of the equations, for the residual that {@code residual} defines. */
    double[] optimalWeights(Matrix observed, Matrix residual) {
      double errorVariance = form(errors.covariance, residual);
      double trueVariance = Math.max(0, form(observed, residual) - errorVariance);
      double errorSpread = trace(errors.covariance);
      // Without exposures the weights are those of generalised least squares.
      double trueSpread = Math.max(0, Math.max(1, layout.exposures.length) - errorSpread);
      double withinVariance = form(spread(errors.covariance), residual);
      double correlated = withinVariance - errorSpread * errorVariance;
      double withinNoise = withinVariance / moments.of(within).get(0, 0);
      double[] optimal = new double[groups.size()];
      double linear = 0;
      double quadratic = 0;
      for (int g = 0; g < optimal.length; g++) {
        double k = groups.get(g).weight;
        double variance = (trueSpread + errorSpread / k) * (trueVariance + errorVariance / k) + correlated / (k * k);
        if (!(variance > 0)) {
          return weights;
        }
        optimal[g] = 1 / variance;
        double information = sums(moments, groups.get(g)).get(0, 0) / variance;
        linear += information / k;
        quadratic += information / (k * k);
      }
      // Leaning on people with more measures also lessens the reliance on the estimated error covariance.
      double lean = Math.min(MOST_LEAN, withinNoise * linear / (1 + withinNoise * quadratic));
      for (int g = 0; g < optimal.length; g++) {
        optimal[g] *= 1 - lean / groups.get(g).weight;
      }
      return optimal;
    }

    /** The matrix Q for which a' Q a = tr(A Var(x (a . v))), when v is normal with this covariance. */
    private Matrix spread(Matrix covariance) {
      Matrix withExposures = covariance.pickRows(layout.measuredExposures());
      return covariance.times(trace(covariance)).plus(withExposures.transpose().times(metric).times(withExposures));
    }

    private double trace(Matrix covariance) {
      return CommonOps_DDRM.trace(metric.times(errors.ofExposures(covariance)).value());
    }

    private double form(Matrix matrix, Matrix vector) {
      return vector.transpose().times(matrix).times(vector).get(0, 0);
    }
  }
}

package org.corrcal.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Repeats;
import org.corrcal.core.Indices;
import org.corrcal.design.Layout;
import org.corrcal.estimator.Estimator;
import org.corrcal.estimator.Options;
import org.corrcal.inference.Influence;
import org.corrcal.method.Methods;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;

/**
 * The variance by the number of people with repeats. The estimator is differentiated at the moments that such a study
 * would expect; the pilot's first measures then stand for its people without repeats, and the pilot's subset for those
 * with. So nothing is assumed of the errors' distribution.
 */
final class RepeatsCurve implements DoubleFunction<double[]> {
  private final Moments pilot;
  private final Estimator pilotEstimator;
  private final Cohort planned;
  private final Estimator estimator;
  /** Some may be of the estimator's own making; their moments grow with the people they are made of. */
  private final List<Layer> usedLayers;
  private final Matrix meanProducts;
  private final Matrix errorCovariance;

  RepeatsCurve(Cohort cohort, Moments pilot, String method, Options options, Estimator pilotEstimator) {
    this.pilot = pilot;
    this.pilotEstimator = pilotEstimator;
    Repeats repeats = cohort.repeats();
    List<Repeats.Group> groups = new ArrayList<>(List.of(new Repeats.Group(1, cohort.everyone())));
    repeats.groups().stream().filter(group -> group.measures > 1).forEach(groups::add);
    planned = cohort.withRepeats(repeats.with(groups));
    // Shrinkage depends on the pilot's size, and is of a smaller order than the variance.
    estimator = new Methods(planned, options.withoutSmallSample(), null).named(method);
    Moments trial = new Moments(planned, pilot.threads());
    estimator.solve(trial);
    usedLayers = trial.layers();
    Matrix pooled = repeats.pooled(pilot);
    meanProducts = pooled.over(pooled.total());
    errorCovariance = repeats.errorCovariance(pilot);
  }

  @Override
  public double[] apply(double size) {
    Layout layout = planned.layout();
    int[] subset = planned.sampling().subsetPeople();
    double singleShare = 1 - size / planned.sampling().cohortSize();
    double repeatedShare = size / subset.length;
    Moments moments = new Moments(planned, pilot.threads());
    for (Repeats.Group group : planned.repeats().groups()) {
      double weight = pilot.of(group.layer).get(0, 0) * (group.measures == 1 ? singleShare : repeatedShare);
      Matrix averagedOut = errorCovariance.minus(group.errorsOfMeans(errorCovariance))
          .embed(layout.first.length, layout.first.length, layout.measured, layout.measured);
      moments.supply(group.layer, meanProducts.minus(averagedOut).times(weight).value());
    }
    moments.supply(planned.repeats().within(), pilot.of(planned.repeats().within()).times(repeatedShare).value());
    for (Layer layer : usedLayers) {
      if (!moments.layers().contains(layer)) {
        moments.supply(layer, pilot.of(layer).times(layer.isSecondPhase() ? repeatedShare : singleShare).value());
      }
    }
    Matrix estimates = estimator.coefficients(moments);
    double[][] singles = new Influence(moments).add(estimates, 1, 0).values();
    double inflation = pilotEstimator.inflation(planned.repeats().within().effectiveSize() * repeatedShare);
    double[][] repeated = new Influence(moments).add(estimates, 0, inflation).values();
    double[] variances = new double[singles.length];
    for (int j = 0; j < variances.length; j++) {
      variances[j] = singleShare * squares(singles[j]) + repeatedShare * squares(Indices.pick(repeated[j], subset));
    }
    return variances;
  }

  private static double squares(double[] values) {
    return values.length * StatUtils.populationVariance(values);
  }
}

package org.corrcal.check.data;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.core.Indices;
import org.corrcal.diagnosis.Support;

/** A predictor that the audit filled in, or was chosen by, predicts otherwise in the subset than in the cohort. */
public final class UnlikePredictors implements Check {
  /** In standard errors. */
  private static final double BEYOND_CHANCE = 4.5;

  @Override
  public void run(CheckedFit fit) {
    if (!fit.cohort.hasPredictors() || !fit.usesSubset()) {
      return;
    }
    int[] people = fit.sampling.subsetPeople();
    double[] subsetWeights = fit.moments().weights(fit.cohort.subsetFirst());
    double[] weights = fit.moments().weights(fit.cohort.everyone());
    double count = Math.min(Support.effectiveSubset(fit.cohort, fit.moments()), fit.clusters() == null ? people.length
        : Arrays.stream(Indices.pick(fit.clusters(), people)).distinct().count());
    List<double[]> predictors = fit.cohort.predictors();
    int[] unlike = IntStream.range(0, predictors.size()).filter(j -> {
      double[] audited = Indices.pick(predictors.get(j), people);
      double middle = Arrays.stream(audited).filter(Double::isFinite).average().orElse(0);
      return List.<DoublePredicate>of(Double::isNaN, value -> value > middle).stream().anyMatch(kind ->
          Math.abs(angle(audited, subsetWeights, kind) - angle(predictors.get(j), weights, kind)) * Math.sqrt(count)
          > BEYOND_CHANCE);
    }).toArray();
    if (unlike.length > 0) {
      fit.report("unlike_predictors").figure("predictors", unlike);
    }
  }

  /** The share of values that are of a kind, on the scale where one row's variance is 1. */
  private static double angle(double[] values, double[] weights, DoublePredicate kind) {
    double found = 0;
    double total = 0;
    for (int i = 0; i < values.length; i++) {
      found += kind.test(values[i]) ? weights[i] : 0;
      total += weights[i];
    }
    return 2 * Math.asin(Math.sqrt(found / total));
  }
}

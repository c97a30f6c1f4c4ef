package org.corrcal.estimator;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Layer;
import org.corrcal.cohort.Moments;
import org.corrcal.core.Indices;

/**
 * A cohort and its subset, split by the {@link Plausibility} of each first measure. The split is made once, from all
 * the data, and is the same in every replicate.
 */
final class Trust {
  /** The cohort's rows and the subset's, each weighted by its plausibility. */
  final Layer cohort;
  final Layer subset;
  /** The subset's rows, with the rest of their weight. */
  final Layer doubted;
  final Doubts doubts;
  private final Layer doubtedCohort;

  /** {@code cap}, unless it is null, is the most weight that a row may have in the two parts together. */
  private Trust(Plausibility plausibility, Plausibility cap, Layer cohortRows, Layer subsetRows) {
    double[] weights = weights(plausibility, cap, cohortRows);
    doubtedCohort = rest(cohortRows, weights, null);
    doubts = new Doubts(IntStream.range(0, doubtedCohort.size()).map(doubtedCohort::person).toArray(),
        Arrays.stream(weights).filter(weight -> weight < 1).toArray());
    cohort = doubtedCohort.size() == 0 ? cohortRows : cohortRows.reweighted(weights);
    weights = weights(plausibility, cap, subsetRows);
    subset = subsetRows.reweighted(weights);
    doubted = rest(subsetRows, weights, cap == null ? null : cap.weights(subsetRows));
  }

  /** The subset's rows have a first and a second measure. */
  static Trust of(Cohort study, Layer cohortRows, Layer subsetRows) {
    return new Trust(Plausibility.of(study, subsetRows), null, cohortRows, subsetRows);
  }

  /** For instrumental variables: a row with implausible exposures is a poor instrument, even in the subset. */
  static Trust withInstruments(Cohort study, Layer subsetRows) {
    return new Trust(Plausibility.of(study, subsetRows), Plausibility.ofExposures(study, subsetRows), study.everyone(),
        subsetRows);
  }

  /** The cohort's whole weight, without another pass over its rows. */
  Matrix cohortSize(Moments moments) {
    return moments.of(cohort).total().plus(moments.of(doubtedCohort).total());
  }

  private static double[] weights(Plausibility plausibility, Plausibility cap, Layer layer) {
    double[] weights = plausibility.weights(layer);
    if (cap != null) {
      double[] most = cap.weights(layer);
      Arrays.setAll(weights, row -> Math.min(weights[row], most[row]));
    }
    return weights;
  }

  /** The rows whose weight is below 1, weighted by what it lacks of {@code whole}, or of 1 if that is null. */
  private static Layer rest(Layer layer, double[] weights, double[] whole) {
    int[] rows = IntStream.range(0, weights.length).filter(row -> weights[row] < 1).toArray();
    double[] lacking = Indices.pick(weights, rows);
    Arrays.setAll(lacking, i -> (whole == null ? 1 : whole[rows[i]]) - lacking[i]);
    return layer.at(rows).reweighted(lacking);
  }
}

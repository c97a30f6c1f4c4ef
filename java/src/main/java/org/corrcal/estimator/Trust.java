package org.corrcal.estimator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Design;
import org.corrcal.cohort.Layer;
import org.corrcal.cohort.Moments;
import org.corrcal.cohort.Substudy;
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
  /** A record has the least weight that any of these gives it. */
  private final List<Plausibility> judges;
  /** Those of them that also limit its weight in the two parts together. */
  private final List<Plausibility> caps;

  private Trust(List<Plausibility> others, List<Plausibility> caps, Layer cohortRows, Layer subsetRows) {
    judges = new ArrayList<>(others);
    judges.addAll(caps);
    this.caps = caps;
    double[] weights = weights(judges, cohortRows);
    doubtedCohort = rest(cohortRows, weights, null);
    doubts = new Doubts(IntStream.range(0, doubtedCohort.size()).map(doubtedCohort::person).toArray(),
        Arrays.stream(weights).filter(weight -> weight < 1).toArray());
    cohort = doubtedCohort.size() == 0 ? cohortRows : cohortRows.reweighted(weights);
    subset = trusted(subsetRows);
    doubted = doubted(subsetRows);
  }

  /** The subset's rows have a first and a second measure. */
  static Trust of(Cohort study, Layer cohortRows, Layer subsetRows) {
    return new Trust(List.of(Plausibility.of(study, subsetRows)), List.of(), cohortRows, subsetRows);
  }

  /** With biomarkers the exposures are instruments, and implausible ones are poor instruments even in the subset. */
  static Trust ofTwoPhases(Cohort study, List<Substudy> sources, Layer subsetRows) {
    List<Plausibility> judges = new ArrayList<>();
    List<Plausibility> caps = new ArrayList<>();
    for (Substudy source : sources) {
      judges.add(Plausibility.of(study, source));
      if (study.design() == Design.BIOMARKER) {
        caps.add(Plausibility.ofExposures(study, source));
      }
    }
    return new Trust(judges, caps, study.everyone(), subsetRows);
  }

  /** Any rows of the subset, each weighted by its plausibility. */
  Layer trusted(Layer rows) {
    return rows.reweighted(weights(judges, rows));
  }

  /** Any rows of the subset, with the rest of their weight. */
  Layer doubted(Layer rows) {
    return rest(rows, weights(judges, rows), caps.isEmpty() ? null : weights(caps, rows));
  }

  /** The cohort's whole weight, without another pass over its rows. */
  Matrix cohortSize(Moments moments) {
    return moments.of(cohort).total().plus(moments.of(doubtedCohort).total());
  }

  private static double[] weights(List<Plausibility> judges, Layer layer) {
    return judges.stream().map(judge -> judge.weights(layer)).reduce((least, others) -> {
      Arrays.setAll(least, row -> Math.min(least[row], others[row]));
      return least;
    }).orElseGet(() -> Dense.filled(layer.size(), 1));
  }

  /** The rows whose weight is below 1, weighted by what it lacks of {@code whole}, or of 1 if that is null. */
  private static Layer rest(Layer layer, double[] weights, double[] whole) {
    int[] rows = IntStream.range(0, weights.length).filter(row -> weights[row] < 1).toArray();
    double[] lacking = Indices.pick(weights, rows);
    Arrays.setAll(lacking, i -> (whole == null ? 1 : whole[rows[i]]) - lacking[i]);
    return layer.at(rows).reweighted(lacking);
  }
}

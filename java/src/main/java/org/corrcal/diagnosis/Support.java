package org.corrcal.diagnosis;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Inverses;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.corrcal.design.Layout;
import org.corrcal.moments.Moments;
import org.corrcal.moments.Sampling;
import org.corrcal.rows.Blocks;
import org.corrcal.rows.Kernels;
import org.corrcal.rows.Layer;
import org.ejml.data.DMatrixRMaj;

/** How many independent rows a variance really rests on. It looks at the design alone, never at the residuals. */
public final class Support {
  /** In a larger subset, so many rows cannot hide behind a few that leverage is worth a pass over them. */
  private static final int MOST_EXAMINED = 5000;
  /** A column's commonest value is sought among its first rows: it is the majority there if fewer than half differ. */
  private static final int OPENING = 64;

  private Support() {}

  /** Kish's effective size of the subset, under its weights and its probabilities of selection. */
  public static double effectiveSubset(Cohort cohort, Moments moments) {
    return effectiveCount(moments.weights(thinnest(cohort)));
  }

  /** Kish's effective number of the cohort's clusters, by their weight; infinite without clusters. */
  public static double effectiveClusters(Cohort cohort, Moments moments) {
    Sampling sampling = cohort.sampling();
    int[] clusters = sampling.clusters();
    if (clusters == null) {
      return Double.POSITIVE_INFINITY;
    }
    double[] totals = new double[sampling.cohortClusters()];
    double[] weights = moments.sharedWeights(cohort.everyone());
    for (int person = 0; person < weights.length; person++) {
      totals[clusters[person]] += weights[person];
    }
    return effectiveCount(totals);
  }

  /**
   * For each regressor, the constant included, how many subset rows differ from its commonest value in either measure;
   * infinite if more than a few do.
   */
  public static double[] distinctRows(Cohort cohort) {
    return cohort.twoPhase().alike().stream().map(columns -> distinctRows(cohort, columns)).reduce((least, others) -> {
      Arrays.setAll(least, j -> Math.min(least[j], others[j]));
      return least;
    }).orElseThrow();
  }

  private static double[] distinctRows(Cohort cohort, int[] remeasured) {
    Layout layout = cohort.layout();
    Layer subset = cohort.twoPhase().subset(remeasured);
    int[] reference = layout.first.clone();
    Arrays.stream(remeasured).forEach(j -> reference[layout.measured[j]] = layout.second[j]);
    double[][] rows = subset.at(Indices.range(0, Math.min(subset.size(), OPENING))).readAll();
    double[] counts = Dense.filled(layout.regressors.length, Double.POSITIVE_INFINITY);
    double[][] all = null;
    for (int j : IntStream.range(1, counts.length).filter(cohort::subsetHas).toArray()) {
      for (int column : new int[] {layout.known[j], reference[j]}) {
        double commonest = majority(rows[column]);
        if (!Double.isNaN(commonest)) {
          all = all == null ? subset.readAll() : all;
          counts[j] = Math.min(counts[j], Arrays.stream(all[column]).filter(value -> value != commonest).count());
        }
      }
    }
    return counts;
  }

  /**
   * For each coefficient, the effective number of subset rows in its least-squares estimate: (sum a^2)^2 / sum a^4,
   * where a is the weight that it gives each row's outcome. That is n / 3 for a normal regressor.
   */
  public static double[] effectiveRows(Cohort cohort) {
    int[] regressors = cohort.layout().regressors;
    Layer subset = cohort.layout().unrecorded.length == 0 ? thinnest(cohort)
        : cohort.twoPhase().subset().select(cohort.layout().known);
    double[] unlimited = Dense.filled(regressors.length, Double.POSITIVE_INFINITY);
    if (subset.size() > MOST_EXAMINED) {
      return unlimited;
    }
    double[][] rows = Blocks.allocate(subset.width(), subset.size());
    subset.read(0, subset.size(), rows);
    double[] ones = Dense.filled(subset.size(), 1);
    DMatrixRMaj inverse;
    try {
      inverse = Inverses.ofCrossProducts(Blocks.crossProducts(rows, ones), regressors, subset.stage());
    } catch (Fault collinear) {
      return unlimited;
    }
    return IntStream.of(regressors).mapToDouble(j -> {
      double[] coefficients = new double[rows.length];
      System.arraycopy(inverse.data, j * regressors.length, coefficients, 0, regressors.length);
      double[] weights = new double[ones.length];
      Kernels.addCombination(rows, coefficients, ones, ones.length, weights);
      Arrays.setAll(weights, i -> weights[i] * weights[i]);
      return effectiveCount(weights);
    }).toArray();
  }

  /** Kish's: the number of equal weights that would be as precise. */
  static double effectiveCount(double[] weights) {
    double squares = Dense.dot(weights, weights);
    return squares > 0 ? Math.pow(Arrays.stream(weights).sum(), 2) / squares : 0;
  }

  /** The subset's first measures; where variables were remeasured in different rows, the smallest substudy's. */
  private static Layer thinnest(Cohort cohort) {
    return cohort.sampling().isPartial() && cohort.design().isTwoPhase() ? cohort.twoPhase().smallest()
        : cohort.subsetFirst();
  }

  /** The value that most have, or NaN if there is none. */
  private static double majority(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    double middle = sorted[sorted.length / 2];
    return 2 * Arrays.stream(values).filter(value -> value == middle).count() > values.length ? middle : Double.NaN;
  }
}

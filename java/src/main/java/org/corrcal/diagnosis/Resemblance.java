package org.corrcal.diagnosis;

import org.corrcal.algebra.Matrix;
import org.corrcal.diagnosis.Finding.Kind;
import org.corrcal.rows.Blocks;
import org.corrcal.rows.Layer;

/**
 * Whether the subset, weighted for its selection, has the cohort's mean and spread in each column of the first measure.
 * A subset that missed a rare value or a long tail does not know it, so no standard error is taken to be smaller than
 * that of a random sample from the cohort.
 */
final class Resemblance {
  /** In the cohort's standard deviations. */
  private static final double SLIGHT_SHIFT = 0.1;
  private static final double SLIGHT_RATIO = 1.1;
  private static final double ROUNDING = 1e-6;

  private Resemblance() {}

  static void check(Diagnosis diagnosis) {
    Layer everyone = diagnosis.cohort.everyone();
    Layer subset = diagnosis.cohort.subsetFirst();
    boolean external = diagnosis.cohort.sampling().isExternal();
    if (!external && subset.size() == everyone.size()) {
      return;
    }
    double sampling = Math.max(0, 1 / subset.effectiveSize() + (external ? 1 : -1) / everyone.effectiveSize());
    Matrix whole = means(diagnosis.moments.of(everyone));
    Matrix part = means(diagnosis.moments.of(subset));
    double[][] shapes = shapes(diagnosis, everyone, whole);
    int columns = everyone.width() - 1;
    Matrix shifts = part.pickColumns(0).minus(whole.pickColumns(0));
    double[] shiftErrors = diagnosis.standardErrors(shifts);
    for (int j = 1; j <= columns; j++) {
      double spread = Math.sqrt(variance(whole, j));
      double ratio = Math.sqrt(Math.max(0, variance(part, j))) / spread;
      if (!(spread > 0) || !diagnosis.cohort.subsetHas(j)) {
        continue;
      }
      double shift = shifts.get(j, 0) / spread;
      double error = Math.max(shiftErrors[j] / spread, Math.sqrt(sampling));
      diagnosis.add(Kind.SUBSET_MEAN, j, 0).wald(shift, error, diagnosis.level, value -> value)
          .flagIfSignificant(Math.abs(shift) > SLIGHT_SHIFT, 2 * columns);
      double skewness = shapes[0][j];
      double kurtosis = shapes[1][j];
      // Pearson's inequality is an equality just for a column with two values, whose mean says everything.
      if (kurtosis - 1 - skewness * skewness > ROUNDING * kurtosis) {
        // The cube root of a variance is close to normal. The mean's error carries the effect of weights and clusters.
        diagnosis.add(Kind.SUBSET_SPREAD, j, 0)
            .wald(Math.cbrt(ratio * ratio) - 1, error * Math.sqrt(kurtosis - 1) / 3, diagnosis.level,
                value -> Math.pow(Math.max(0, 1 + value), 1.5))
            .flagIfSignificant(ratio > SLIGHT_RATIO || ratio < 1 / SLIGHT_RATIO, 2 * columns);
      }
    }
  }

  private static Matrix means(Matrix sums) {
    return sums.over(sums.total());
  }

  private static double variance(Matrix means, int column) {
    return means.get(column, column) - means.get(column, 0) * means.get(column, 0);
  }

  /** Each column's skewness, and each column's kurtosis. */
  private static double[][] shapes(Diagnosis diagnosis, Layer layer, Matrix means) {
    double[][] shapes = new double[2][layer.width()];
    double total = diagnosis.moments.of(layer).get(0, 0);
    int step = Blocks.rowsPerBlock(layer.width());
    double[][] block = Blocks.allocate(layer.width(), step);
    double[] weights = new double[step];
    for (int from = 0; from < layer.size(); from += step) {
      int count = Math.min(step, layer.size() - from);
      layer.read(from, count, block);
      diagnosis.moments.readWeights(layer, from, count, weights);
      for (int j = 1; j < layer.width(); j++) {
        double mean = means.get(j, 0);
        double precision = 1 / Math.sqrt(variance(means, j));
        for (int i = 0; i < count; i++) {
          double z = (block[j][i] - mean) * precision;
          double cube = weights[i] / total * z * z * z;
          shapes[0][j] += cube;
          shapes[1][j] += cube * z;
        }
      }
    }
    return shapes;
  }
}

package org.corrcal.estimator;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Inverses;
import org.corrcal.algebra.Matrix;
import org.corrcal.algebra.Regression;
import org.corrcal.cohort.Blocks;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Kernels;
import org.corrcal.cohort.Layer;
import org.corrcal.cohort.Layout;
import org.corrcal.cohort.Moments;
import org.corrcal.core.Distributions;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.ejml.data.DMatrixRMaj;

/**
 * How far to trust a record's first measure. The subset's first measures, rid of their gross errors, show what a sound
 * record looks like given the exact columns. A record whose squared Mahalanobis distance D from those passes the limit
 * c that they reach has the weight (c / D)^2. No column's units matter, nor need the two measures share theirs.
 */
public final class Plausibility {
  private static final double USUAL = 0.99;
  static final double REACH = Double.parseDouble(System.getProperty("reach", "1"));

  /** Each row takes a record to one of its whitened residuals. */
  private final double[][] whitener;
  private final double limit;

  /**
   * Learns from a subset.
   *
   * @param rows its records, an array for each column and the constant 1 first
   * @param weights its rows' sampling weights
   * @param first the columns of the first measure to judge. One with two values cannot be far out, and is ignored
   * @param second the columns of their second measures
   * @param exact the columns without error, the constant first
   */
  public Plausibility(double[][] rows, double[] weights, int[] first, int[] second, int[] exact) {
    int[] judged = IntStream.range(0, first.length).filter(j -> hasManyValues(rows[first[j]])).toArray();
    int[] columns = Indices.pick(first, judged);
    double[][] sound = Arrays.copyOf(rows, Indices.count(Indices.concat(columns, exact)));
    double[] noises = new double[judged.length];
    for (int j = 0; j < judged.length; j++) {
      SoundReadings readings = new SoundReadings(rows[columns[j]], rows[second[judged[j]]], weights);
      sound[columns[j]] = readings.values;
      noises[j] = readings.noise;
    }
    Matrix sums = new Matrix(Blocks.crossProducts(sound, weights));
    int[] predictors = usable(sums.value(), exact, weights.length);
    Regression onExact = sums.regress(columns, predictors, Layer.SUBSET);
    DMatrixRMaj covariance = onExact.residualCovariance().value();
    DMatrixRMaj map = judged.length == 0 ? onExact.residualMap().value()
        : Dense.times(Dense.transpose(Inverses.ofUpperFactor(covariance)), onExact.residualMap().value());
    whitener = new double[judged.length][Blocks.padded(sound.length)];
    double noiseShare = 0;
    for (int j = 0; j < judged.length; j++) {
      System.arraycopy(map.data, j * sound.length, whitener[j], 0, sound.length);
      noiseShare += Math.min(1, noises[j] * noises[j] / Math.max(Double.MIN_NORMAL, covariance.get(j, j)));
    }
    limit = judged.length == 0 ? 1 : limit(sound, predictors.length, noiseShare / judged.length);
  }

  /** Of a linear model's first measure, from a layer of its subset that has both measures. */
  public static Plausibility of(Cohort cohort, Layer subset) {
    Layout layout = cohort.layout();
    return of(cohort, subset, layout.proneCount(),
        layout.outcomeHasError ? layout.exact : Indices.concat(layout.exact, layout.outcome));
  }

  /** Of the exposures alone, without a look at the outcome. */
  static Plausibility ofExposures(Cohort cohort, Layer subset) {
    return of(cohort, subset, cohort.layout().exposures.length, cohort.layout().exact);
  }

  private static Plausibility of(Cohort cohort, Layer subset, int variables, int[] exact) {
    return new Plausibility(subset.readAll(), new Moments(cohort, 1).weights(subset),
        Arrays.copyOf(cohort.layout().measured, variables), cohort.layout().second, exact);
  }

  /** Each row's weight, from 0 to 1. The layer has the subset's columns, as far as the first measure goes. */
  public double[] weights(Layer layer) {
    double[] weights = remoteness(layer);
    for (int i = 0; i < weights.length; i++) {
      weights[i] = weights[i] > 1 ? 1 / (weights[i] * weights[i]) : 1;
    }
    return weights;
  }

  /** Each row's D / c. */
  public double[] remoteness(Layer layer) {
    double[] distances = new double[layer.size()];
    int step = Math.max(1, Math.min(layer.size(), Blocks.rowsPerBlock(layer.width())));
    double[][] block = Blocks.allocate(layer.width(), step);
    for (int from = 0; from < layer.size() && whitener.length > 0; from += step) {
      int count = Math.min(step, layer.size() - from);
      layer.read(from, count, block);
      System.arraycopy(distances(block, count, limit), 0, distances, from, count);
    }
    return distances;
  }

  /** The limit c over the number of columns judged: how many times a typical record's D it is. */
  public double relativeLimit() {
    return limit / Math.max(1, whitener.length);
  }

  private double limit(double[][] sound, int predictors, double noiseShare) {
    int size = sound[0].length;
    double[][] padded = Arrays.copyOf(sound, Blocks.padded(sound.length));
    Arrays.fill(padded, sound.length, padded.length, sound[0]);
    double usual = Distributions.chiSquareQuantile(USUAL, whitener.length);
    double largest = Math.max(usual, Arrays.stream(distances(padded, size, 1)).max().orElse(0));
    // Fitting the exact columns shrinks the subset's own residuals, and stretches everyone else's.
    double stretch = Math.pow(size / SmallSample.spareRows(size, predictors), 2);
    return stretch * Math.pow(Math.sqrt(largest) + REACH * Math.sqrt(noiseShare * usual), 2);
  }

  private double[] distances(double[][] block, int count, double unit) {
    double[] distances = new double[count];
    double[] factor = Dense.filled(count, 1 / Math.sqrt(unit));
    double[] residuals = new double[count];
    for (double[] coefficients : whitener) {
      Arrays.fill(residuals, 0);
      Kernels.addCombination(block, coefficients, factor, count, residuals);
      for (int i = 0; i < count; i++) {
        distances[i] += residuals[i] * residuals[i];
      }
    }
    return distances;
  }

  /** The exact columns that the subset can regress on, which need not be all that the model has. */
  private static int[] usable(DMatrixRMaj sums, int[] exact, int rows) {
    int[] kept = 2 * exact.length > rows ? Arrays.copyOf(exact, 1) : exact;
    while (true) {
      try {
        Inverses.ofCrossProducts(sums, kept, Layer.SUBSET);
        return kept;
      } catch (Fault collinear) {
        kept = Arrays.stream(kept).filter(column -> column != collinear.columns()[0]).toArray();
      }
    }
  }

  private static boolean hasManyValues(double[] values) {
    double other = values[0];
    for (double value : values) {
      if (value != values[0] && value != other) {
        if (other != values[0]) {
          return true;
        }
        other = value;
      }
    }
    return false;
  }
}

package org.corrcal.tails;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Inverses;
import org.corrcal.algebra.Matrix;
import org.corrcal.algebra.Regression;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Readings;
import org.corrcal.cohort.Substudy;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.corrcal.core.SmallSample;
import org.corrcal.design.Layout;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Blocks;
import org.corrcal.rows.Kernels;
import org.corrcal.rows.Layer;
import org.ejml.data.DMatrixRMaj;

/**
 * How far to trust a record's first measure. The subset's first measures, rid of their gross errors, show what a sound
 * record looks like given the exact columns. A record at the squared distance D, counted in radii of their
 * {@link Ellipsoid}, has the weight min(1, 1 / D^2). No column's units matter, nor need the two measures share them.
 */
public final class TrimmingRule {
  /** Each row takes a record to one of its coordinates, in which the envelope is the unit sphere. */
  private final double[][] whitener;

  /**
   * Learns from a subset.
   *
   * @param rows its records, an array for each column and the constant 1 first
   * @param weights its rows' sampling weights
   * @param first the columns of the first measure to judge. One with two values cannot be far out, and is ignored
   * @param second the columns of their second measures
   * @param exact the columns without error, the constant first
   */
  public TrimmingRule(double[][] rows, double[] weights, int[] first, int[] second, int[] exact) {
    int[] judged = IntStream.range(0, first.length).filter(j -> hasManyValues(rows[first[j]])).toArray();
    int[] columns = Indices.pick(first, judged);
    double[][] sound = Arrays.copyOf(rows, Indices.count(Indices.concat(columns, exact)));
    double[] noises = new double[judged.length];
    for (int j = 0; j < judged.length; j++) {
      WinsorisedReadings readings = new WinsorisedReadings(rows[columns[j]], rows[second[judged[j]]], weights);
      sound[columns[j]] = readings.values;
      noises[j] = readings.noise;
    }
    Matrix sums = new Matrix(Blocks.crossProducts(sound, weights));
    int[] predictors = usable(sums.value(), exact, weights.length);
    Regression onExact = sums.regress(columns, predictors, Layer.SUBSET);
    DMatrixRMaj covariance = onExact.residualCovariance().value();
    double noiseShare = 0;
    for (int j = 0; j < judged.length; j++) {
      noiseShare += Math.min(1, noises[j] * noises[j] / Math.max(Double.MIN_NORMAL, covariance.get(j, j)));
    }
    DMatrixRMaj map = onExact.residualMap().value();
    if (judged.length > 0) {
      // Fitting the exact columns shrinks the subset's own residuals, and stretches everyone else's.
      double stretch = weights.length / SmallSample.spareRows(weights.length, predictors.length);
      map = Dense.times(Dense.transpose(Inverses.ofUpperFactor(covariance)), map);
      DMatrixRMaj envelope = Ellipsoid.around(apply(map, sound), noiseShare / judged.length);
      map = Dense.scale(1 / stretch, Dense.times(envelope, map));
    }
    whitener = new double[judged.length][Blocks.padded(sound.length)];
    for (int j = 0; j < judged.length; j++) {
      System.arraycopy(map.data, j * sound.length, whitener[j], 0, sound.length);
    }
  }

  /** Of a linear model's first measure, from a layer of its subset that has both measures. */
  public static TrimmingRule of(Cohort cohort, Layer subset) {
    Layout layout = cohort.layout();
    return of(cohort, new Substudy(Indices.range(0, layout.proneCount()), subset));
  }

  /** Of the columns that one of the {@link #sources} has. */
  public static TrimmingRule of(Cohort cohort, Substudy source) {
    return of(cohort, source, cohort.layout().measured, cohort.layout().second, exactColumns(cohort.layout()));
  }

  /** Of the second measure, judged by the first. It applies to those rows alone. */
  public static TrimmingRule ofSecond(Cohort cohort, Substudy source) {
    return of(cohort, source, cohort.layout().second, cohort.layout().measured, exactColumns(cohort.layout()));
  }

  /**
   * The rows to learn from. Columns are judged together where most rows have them all, and otherwise each in its own
   * substudy. Repeats that are seldom whole give none.
   */
  public static List<Substudy> sources(Cohort cohort) {
    Layer whole = pairs(cohort);
    boolean partial = cohort.sampling().isPartial();
    boolean mostlyWhole = IntStream.range(0, partial ? whole.size() : 0).map(whole::person).distinct().count() * 2
        >= cohort.sampling().subsetPeople().length;
    if (!partial || mostlyWhole) {
      return List.of(new Substudy(cohort.layout().recordedProne(), whole));
    }
    return cohort.design().isTwoPhase() ? cohort.twoPhase().substudies() : List.of();
  }

  /** The layer of a study's subset that has both measures. */
  public static Layer pairs(Cohort cohort) {
    return cohort.design().isTwoPhase() ? cohort.twoPhase().averaged() : Readings.paired(cohort);
  }

  /** The weight of a record whose D is this. */
  public static double weight(double remoteness) {
    return remoteness > 1 ? 1 / (remoteness * remoteness) : 1;
  }

  /** Of the exposures alone, without a look at the outcome. */
  public static TrimmingRule ofExposures(Cohort cohort, Substudy source) {
    Layout layout = cohort.layout();
    int[] exposures = Arrays.stream(source.columns).filter(j -> j < layout.exposures.length).toArray();
    return of(cohort, new Substudy(exposures, source.rows), layout.measured, layout.second, layout.exact);
  }

  private static TrimmingRule of(Cohort cohort, Substudy source, int[] judged, int[] others, int[] exact) {
    return new TrimmingRule(source.rows.readAll(), new Moments(cohort, 1).weights(source.rows),
        Indices.pick(judged, source.columns), Indices.pick(others, source.columns), exact);
  }

  public static int[] exactColumns(Layout layout) {
    return layout.outcomeHasError ? layout.exact : Indices.concat(layout.exact, layout.outcome);
  }

  /** Each row's weight, from 0 to 1. The layer has the subset's columns, as far as the first measure goes. */
  public double[] weights(Layer layer) {
    double[] weights = remoteness(layer);
    for (int i = 0; i < weights.length; i++) {
      weights[i] = weight(weights[i]);
    }
    return weights;
  }

  /** Each row's D. */
  public double[] remoteness(Layer layer) {
    double[] distances = new double[layer.size()];
    int step = Math.max(1, Math.min(layer.size(), Blocks.rowsPerBlock(layer.width())));
    double[][] block = Blocks.allocate(layer.width(), step);
    double[] ones = Dense.filled(step, 1);
    double[] residuals = new double[step];
    for (int from = 0; from < layer.size() && whitener.length > 0; from += step) {
      int count = Math.min(step, layer.size() - from);
      layer.read(from, count, block);
      for (double[] coefficients : whitener) {
        Arrays.fill(residuals, 0);
        Kernels.addCombination(block, coefficients, ones, count, residuals);
        addSquares(residuals, count, distances, from);
      }
    }
    return distances;
  }

  /** The mean D of the rows with these cross-products. */
  public double meanRemoteness(DMatrixRMaj sums) {
    double total = 0;
    for (double[] coefficients : whitener) {
      DMatrixRMaj column = Dense.column(Arrays.copyOf(coefficients, sums.numRows));
      total += Dense.dot(column.data, Dense.times(sums, column).data);
    }
    return total / sums.get(0, 0);
  }

  private static void addSquares(double[] values, int count, double[] into, int from) {
    for (int i = 0; i < count; i++) {
      into[from + i] += values[i] * values[i];
    }
  }

  /** The map applied to each row of the columns. */
  private static double[][] apply(DMatrixRMaj map, double[][] columns) {
    double[][] mapped = new double[columns[0].length][map.numRows];
    for (int i = 0; i < mapped.length; i++) {
      for (int j = 0; j < map.numRows; j++) {
        for (int c = 0; c < columns.length; c++) {
          mapped[i][j] += map.unsafe_get(j, c) * columns[c][i];
        }
      }
    }
    return mapped;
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

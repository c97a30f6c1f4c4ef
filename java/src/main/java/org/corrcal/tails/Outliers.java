package org.corrcal.tails;

import java.util.stream.IntStream;
import org.corrcal.algebra.Dense;
import org.corrcal.core.Indices;
import org.corrcal.rows.Layer;

/** The rows of a layer that lie beyond the bulk. The arrays are read-only. */
final class Outliers {
  /** The squared distance at which the bulk ends. Normal data have 1 record in 100 beyond it. */
  static final double EDGE = 1;

  /** The number of the layer's rows. */
  private final int size;
  /** The outliers' rows, in ascending order, and for each of them the rest. */
  final int[] rows;
  final double[] squares;
  final double[][] coordinates;
  /** See {@link RobustDistance#sides}. */
  final int[] sides;
  /** See {@link RobustDistance#otherSides}. */
  final int[] otherSides;

  /** {@code all} are the layer's squared distances. Unless the study {@code hasTail}, no row is an outlier. */
  Outliers(RobustDistance distance, Layer layer, double[] all, boolean hasTail) {
    size = all.length;
    rows = IntStream.range(0, hasTail ? all.length : 0).filter(row -> all[row] > EDGE).toArray();
    squares = Indices.pick(all, rows);
    coordinates = distance.coordinates(layer.at(rows));
    sides = distance.sides(coordinates, rows.length);
    otherSides = distance.otherSides(coordinates, sides);
  }

  /** The share in the bulk of a record at this squared distance. */
  static double bulkShare(double square) {
    return square > EDGE ? EDGE * EDGE / (square * square) : 1;
  }

  /** Every row's share in the bulk. */
  double[] bulkShares() {
    double[] shares = Dense.filled(size, 1);
    for (int i = 0; i < rows.length; i++) {
      shares[rows[i]] = bulkShare(squares[i]);
    }
    return shares;
  }
}

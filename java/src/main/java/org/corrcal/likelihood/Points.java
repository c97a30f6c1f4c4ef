package org.corrcal.likelihood;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.corrcal.core.Fault;
import org.corrcal.likelihood.mixture.Column;
import org.corrcal.likelihood.mixture.Nodes;
import org.corrcal.likelihood.numerics.Axis;

/** Values of the true exposures: the product of their axes, the first running fastest, or each person's own. */
final class Points {
  private static final int MOST_NODES = 40_000;

  /** Null for people's own values. */
  final Axis[] axes;
  final int count;
  final Column[] scores;
  final Column[] working;
  final Column[] values;
  private double[] logWeights;

  Points(Axis[] axes, ErrorLaw law) {
    this.axes = axes;
    count = Arrays.stream(axes).mapToInt(axis -> axis.scores.length).reduce(1, (a, b) -> a * b);
    if (count > MOST_NODES) {
      throw new Fault("nodes", "The exposures' ranges are too wide for the sizes of their errors.");
    }
    scores = new Column[axes.length];
    working = new Column[axes.length];
    Arrays.setAll(scores, a -> k -> axes[a].scores[place(a, k)]);
    Arrays.setAll(working, a -> k -> axes[a].values[place(a, k)]);
    values = recorded(law);
    logWeights = new double[count];
    Arrays.setAll(logWeights, k -> IntStream.range(0, axes.length)
        .mapToDouble(a -> axes[a].logWeights[place(a, k)]).sum());
  }

  Points(double[][] ownScores, double[][] ownValues, ErrorLaw law) {
    axes = null;
    count = ownValues[0].length;
    scores = Arrays.stream(ownScores).map(Column::of).toArray(Column[]::new);
    working = Arrays.stream(ownValues).map(Column::of).toArray(Column[]::new);
    values = recorded(law);
  }

  private Column[] recorded(ErrorLaw law) {
    return Arrays.stream(working).<Column>map(column -> k -> law.fromWorking(column.at(k))).toArray(Column[]::new);
  }

  /** Where a node is on an exposure's axis. */
  int place(int exposure, int node) {
    return exposure == 0 ? node % axes[0].scores.length : node / axes[0].scores.length;
  }

  Nodes everywhere() {
    return axes == null ? Nodes.OWN : new Nodes(logWeights);
  }

  /** Only the nodes within so many spreads of the centre of someone in the block. */
  Nodes near(ErrorModel.Location[] locations, double reach) {
    return new Nodes(logWeights, people -> {
      int[][] limits = {{0, 0}, {0, 0}};
      for (int a = 0; a < axes.length; a++) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (int i : people) {
          low = Math.min(low, locations[a].centres[i] - reach * locations[a].spreads[i]);
          high = Math.max(high, locations[a].centres[i] + reach * locations[a].spreads[i]);
        }
        limits[a] = new int[] {Math.max(0, axes[a].above(low) - 1), axes[a].above(high)};
      }
      int across = limits[0][1] - limits[0][0] + 1;
      int[] window = new int[across * (limits[1][1] - limits[1][0] + 1)];
      Arrays.setAll(window, k -> limits[0][0] + k % across + (limits[1][0] + k / across) * axes[0].scores.length);
      return window;
    });
  }

  double[] tabulate(Column function) {
    double[] table = new double[count];
    Arrays.setAll(table, function::at);
    return table;
  }
}

package org.corrcal.likelihood.numerics;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.corrcal.core.Fault;

/**
 * A quadrature rule over one exposure's score. Nodes are evenly spaced in score / a + value / b, so they resolve both
 * the exposure's distribution and the error. Between two breaks the rule is the trapezoid one with Alpert's
 * (1999) end correction, so a jump or a kink of the formula costs no accuracy.
 */
public final class Axis {
  private static final int MOST_NODES = 5000;
  private static final double[] END_OFFSETS = {0.2245784979812614, 1.013719374359164};
  private static final double[] END_WEIGHTS = {0.5540781643606372, 0.9459218356393628};

  public final double[] scores;
  /** On the working scale, rising. */
  public final double[] values;
  public final double[] logWeights;

  /** {@code edges} are the rising scores of the lower limit, any breaks, and the upper limit. */
  public Axis(NormalScores map, double[] edges, double scoreStep, double valueStep) {
    double[] positions = Arrays.stream(edges).map(s -> s / scoreStep + map.value(s) / valueStep).toArray();
    if (!(positions[edges.length - 1] - positions[0] < MOST_NODES)) {
      throw new Fault("nodes", "The exposure's range is too wide for the size of its error.");
    }
    DoubleStream.Builder places = DoubleStream.builder();
    DoubleStream.Builder widths = DoubleStream.builder();
    for (int e = 1; e < edges.length; e++) {
      int steps = Math.max(3, (int) Math.ceil(positions[e] - positions[e - 1]));
      double step = (positions[e] - positions[e - 1]) / steps;
      for (int k = 0; k <= steps; k++) {
        int end = Math.min(k, steps - k);
        double offset = end > 1 ? k : k == end ? END_OFFSETS[end] : steps - END_OFFSETS[end];
        places.add(positions[e - 1] + step * offset);
        widths.add(step * (end > 1 ? 1 : END_WEIGHTS[end]));
      }
    }
    scores = places.build().map(place -> map.solve(1 / scoreStep, 1 / valueStep, place)).toArray();
    values = Arrays.stream(scores).map(map::value).toArray();
    logWeights = widths.build().toArray();
    Arrays.setAll(logWeights, k -> Math.log(logWeights[k] / (1 / scoreStep + map.slope(scores[k]) / valueStep)));
  }

  /** The first node at or above a value, or the last. */
  public int above(double value) {
    int found = Arrays.binarySearch(values, value);
    return Math.min(values.length - 1, found < 0 ? -found - 1 : found);
  }
}

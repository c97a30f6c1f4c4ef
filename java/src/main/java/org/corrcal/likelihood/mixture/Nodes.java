package org.corrcal.likelihood.mixture;

import java.util.function.UnaryOperator;
import org.corrcal.core.Indices;

/** What a part sums over: the points of a quadrature rule, or the levels of a factor. */
public final class Nodes {
  /** Nothing is summed over. Each person has a node of their own, so a function of the node is read at the person. */
  public static final Nodes OWN = new Nodes(new double[1]);

  final double[] logWeights;
  final UnaryOperator<int[]> window;

  public Nodes(double[] logWeights) {
    this(logWeights, people -> Indices.range(0, logWeights.length));
  }

  /** {@code window} gives, for a block of people, the nodes at which any of them can have weight. */
  public Nodes(double[] logWeights, UnaryOperator<int[]> window) {
    this.logWeights = logWeights;
    this.window = window;
  }
}

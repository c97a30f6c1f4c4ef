package org.corrcal.likelihood.mixture;

import java.util.Arrays;

/**
 * The observed information of a baseline's log jumps. It is a diagonal less a few large components, so conjugate
 * gradients solve it in a few steps, and it is never formed.
 */
final class JumpInformation {
  private static final int MOST_STEPS = 200;
  private static final double SQUARED_TOLERANCE = 1e-12;

  final double[] jumps;
  final double[] gradient;
  /** Each person's weighted score for their cumulative hazard. */
  final double[] scores;
  private final Baseline baseline;
  private final double[] diagonal;
  private final double[] variances;
  private final double[] variancesByExit;

  JumpInformation(Mixture mixture) {
    baseline = mixture.baseline;
    jumps = mixture.jumps;
    scores = mixture.byHazard(false);
    variances = mixture.byHazard(true);
    variancesByExit = baseline.byExit(variances);
    diagonal = baseline.atRisk(scores);
    Vectors.multiply(diagonal, jumps, diagonal, jumps.length);
    Vectors.scale(-1, diagonal, diagonal, jumps.length);
    gradient = baseline.events.clone();
    Vectors.addMultiple(-1, diagonal, gradient, jumps.length);
  }

  /** With the information that the jumps would have if the nodes were observed, which is always positive. */
  double[] solveComplete(double[] right) {
    double[] solution = new double[right.length];
    for (int m = 0; m < solution.length; m++) {
      solution[m] = right[m] / diagonal[m];
    }
    return solution;
  }

  /** Null if the information is not positive definite. */
  double[] solve(double[] right) {
    int n = right.length;
    double[] solution = new double[n];
    double[] residual = right.clone();
    double[] direction = solveComplete(residual);
    double size = Vectors.dot(residual, direction, n);
    double enough = SQUARED_TOLERANCE * size;
    for (int step = 0; size > enough; step++) {
      double[] image = times(direction);
      double curvature = Vectors.dot(direction, image, n);
      if (!(curvature > 0) || step == MOST_STEPS) {
        return null;
      }
      Vectors.addMultiple(size / curvature, direction, solution, n);
      Vectors.addMultiple(-size / curvature, image, residual, n);
      double[] next = solveComplete(residual);
      double nextSize = Vectors.dot(residual, next, n);
      Vectors.addMultiple(nextSize / size, direction, next, n);
      direction = next;
      size = nextSize;
    }
    return solution;
  }

  private double[] times(double[] direction) {
    double[] image = Arrays.copyOf(direction, direction.length);
    Vectors.multiply(image, jumps, image, image.length);
    double[] missing = baseline.sandwiched(variances, variancesByExit, image);
    Vectors.multiply(direction, diagonal, image, image.length);
    Vectors.addProduct(-1, jumps, missing, image, image.length);
    return image;
  }
}

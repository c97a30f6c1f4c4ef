package org.corrcal.likelihood.mixture;

import java.util.Arrays;
import java.util.Objects;
import org.corrcal.core.Fault;
import org.corrcal.core.Workers;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * The observed information at a mixture's last evaluation, ready to be solved. A baseline is profiled out.
 *
 * <p>Far from the maximum it may have negative eigenvalues. Their sizes are used, so that a step still climbs.
 */
public final class Information {
  private static final double LEAST_EIGENVALUE = 1e-12;

  final JumpInformation ofJumps;
  private final Mixture mixture;
  private final int size;
  /** For each parameter, how the best log jumps move with it. */
  private final double[][] responses;
  private final double[] scales;
  private final double[] eigenvalues;
  private final double[][] eigenvectors;
  private boolean jumpsDefinite = true;

  Information(Mixture mixture, Mixture.Evaluation evaluation) {
    this.mixture = mixture;
    size = evaluation.gradient.length;
    DMatrixRMaj matrix = new DMatrixRMaj(evaluation.hessian);
    Vectors.scale(-1, matrix.data, matrix.data, size * size);
    ofJumps = mixture.baseline == null ? null : new JumpInformation(mixture);
    responses = new double[size][];
    scales = new double[size];
    Arrays.setAll(scales, j -> matrix.get(j, j) == 0 ? 0 : 1 / Math.sqrt(Math.abs(matrix.get(j, j))));
    if (ofJumps != null) {
      profile(matrix);
    }
    for (int j = 0; j < size; j++) {
      for (int l = 0; l < size; l++) {
        // A parameter that nothing depends on stays where it is.
        matrix.set(j, l, j == l && scales[j] == 0 ? 1 : matrix.get(j, l) * scales[j] * scales[l]);
      }
    }
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
    if (!Arrays.stream(matrix.data).allMatch(Double::isFinite) || !eigen.decompose(matrix)) {
      throw new Fault("convergence", "The likelihood's information is not finite.");
    }
    eigenvalues = new double[size];
    eigenvectors = new double[size][];
    Arrays.setAll(eigenvalues, j -> eigen.getEigenvalue(j).real);
    Arrays.setAll(eigenvectors, j -> eigen.getEigenVector(j).data);
  }

  private void profile(DMatrixRMaj matrix) {
    double[][] crossed = new double[size][];
    Workers.forEach(size, mixture.threads, (j, worker) -> {
      mixture.progress.checkCancelled();
      double[] unit = new double[size];
      unit[j] = scales[j] == 0 ? 0 : 1;
      crossed[j] = mixture.crossedAlong(unit);
      responses[j] = ofJumps.solve(crossed[j]);
    });
    jumpsDefinite = Arrays.stream(responses).allMatch(Objects::nonNull);
    if (!jumpsDefinite) {
      Arrays.setAll(responses, j -> ofJumps.solveComplete(crossed[j]));
    }
    Workers.forEach(size, mixture.threads, (j, worker) -> {
      for (int l = 0; l <= j; l++) {
        double value = matrix.get(j, l) - Vectors.dot(crossed[j], responses[l], crossed[j].length);
        matrix.set(j, l, value);
        matrix.set(l, j, value);
      }
    });
  }

  boolean isDefinite() {
    return jumpsDefinite && Arrays.stream(eigenvalues).allMatch(value -> value > LEAST_EIGENVALUE);
  }

  /**
   * The solution for the parameters, and that for the log jumps or null. {@code byJumps} may be null for zeros, and
   * parameters that were added since the evaluation are ignored.
   */
  public double[][] solve(double[] byParameters, double[] byJumps) {
    double[] right = Arrays.copyOf(byParameters, size);
    for (int j = 0; j < size; j++) {
      right[j] += byJumps == null ? 0 : Vectors.dot(responses[j], byJumps, byJumps.length);
      right[j] *= scales[j];
    }
    double[] solution = new double[size];
    for (int j = 0; j < size; j++) {
      double length = Vectors.dot(eigenvectors[j], right, size) / Math.max(Math.abs(eigenvalues[j]), LEAST_EIGENVALUE);
      Vectors.addMultiple(length, eigenvectors[j], solution, size);
    }
    Vectors.multiply(solution, scales, solution, size);
    if (ofJumps == null) {
      return new double[][] {solution, null};
    }
    double[] jumps = byJumps == null ? new double[ofJumps.jumps.length] : jumpsDefinite ? ofJumps.solve(byJumps) : null;
    jumps = jumps == null ? ofJumps.solveComplete(byJumps) : jumps;
    Vectors.addCombination(solution, responses, size, jumps, jumps.length);
    return new double[][] {solution, jumps};
  }

  /** Each person's weighted influence on a function with these derivatives by the parameters and the log jumps. */
  public double[] influence(double[] byParameters, double[] byJumps) {
    double[][] direction = solve(byParameters, byJumps);
    double[] influence = mixture.along(direction[0]);
    if (ofJumps != null) {
      mixture.baseline.addAtEvents(direction[1], mixture.weights, influence);
      double[] hazards = hazardsAlong(direction[1]);
      Vectors.addProduct(1, hazards, ofJumps.scores, influence, hazards.length);
    }
    return influence;
  }

  /** How each person's cumulative hazard moves when the log jumps move in this direction. */
  public double[] hazardsAlong(double[] direction) {
    double[] moves = new double[direction.length];
    Vectors.multiply(direction, ofJumps.jumps, moves, moves.length);
    return mixture.baseline.accumulate(moves);
  }
}

package org.corrcal.outcome;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.corrcal.algebra.Dense;
import org.corrcal.core.Fault;
import org.ejml.data.DMatrixRMaj;

/** Newton's method with step halving, which tells an infinite solution from one that it cannot find. */
public final class Newton {
  private static final int MOST_STEPS = 80;
  private static final int MOST_HALVINGS = 40;
  /** On the relative change in the linear predictor. The error left by the last step is about its square. */
  private static final double CONVERGED = 1e-6;
  /** Equations that have lost all but this share of their slope along a step are running off to infinity. */
  private static final double FLAT = 1e-6;
  /** So are those stopped by overflow, with a linear predictor whose spread is this large. */
  private static final double VAST = 20;

  private Newton() {}

  /**
   * The equations at their root.
   *
   * @throws Fault "collinear" if they are singular at the start; "separation", naming the columns whose coefficients
   *     grow without limit; or "convergence"
   */
  public static <T extends Equations> T solve(Function<double[], T> equations, double[] start, String stage) {
    T current = equations.apply(start);
    DMatrixRMaj inverse = current.inverse(stage);
    DMatrixRMaj metric = current.metric();
    double[] step = start;
    for (int steps = 0; steps < MOST_STEPS && inverse != null; steps++) {
      step = Dense.times(inverse, Dense.column(current.total())).data;
      double size = metric.get(0, 0) + form(metric, current.coefficients);
      if (form(metric, step) <= CONVERGED * CONVERGED * size) {
        return equations.apply(moved(current.coefficients, 1, step));
      }
      T next = advance(equations, current, step);
      if (next == null) {
        break;
      }
      current = next;
      inverse = inverseOrNull(current, stage);
    }
    double[] slopes = current.coefficients.clone();
    slopes[0] = 0;
    boolean infinite = form(current.metric(), step) < FLAT * form(metric, step)
        || form(metric, slopes) > VAST * VAST * metric.get(0, 0);
    throw infinite ? separation(step, metric, stage)
        : new Fault("convergence", stage, new int[0], "The fit did not converge in the " + stage + ".");
  }

  private static <T extends Equations> T advance(Function<double[], T> equations, T current, double[] step) {
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
      T reached = equations.apply(moved(current.coefficients, Math.scalb(1.0, -halvings), step));
      if (!current.isOvershot(step, reached)) {
        return reached;
      }
    }
    return null;
  }

  private static DMatrixRMaj inverseOrNull(Equations equations, String stage) {
    try {
      return equations.inverse(stage);
    } catch (Fault singular) {
      return null;
    }
  }

  /** Names the slopes that have a real part in the last step, the largest first, or else the intercept. */
  private static Fault separation(double[] step, DMatrixRMaj metric, String stage) {
    double[] parts = new double[step.length];
    Arrays.setAll(parts, j -> Math.abs(step[j]) * Math.sqrt(metric.get(j, j)));
    double least = StatUtils.max(parts) / 10;
    int[] columns = IntStream.range(1, step.length).filter(j -> parts[j] > least).boxed()
        .sorted((a, b) -> Double.compare(parts[b], parts[a])).mapToInt(Integer::intValue).toArray();
    return new Fault("separation", stage, columns.length > 0 ? columns : new int[] {0},
        "A coefficient is infinite in the " + stage + ".");
  }

  private static double[] moved(double[] from, double length, double[] step) {
    return Dense.add(Dense.column(from), length, Dense.column(step)).data;
  }

  private static double form(DMatrixRMaj matrix, double[] vector) {
    return Dense.dot(vector, Dense.times(matrix, Dense.column(vector)).data);
  }
}

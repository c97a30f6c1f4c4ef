package org.corrcal.likelihood.mixture;

import java.util.Arrays;

/** Newton's method on a mixture, which is left at the best parameters found. */
public final class Maximum {
  private static final int MOST_STEPS = 100;
  private static final int MOST_CUTS = 20;
  private static final double LARGEST_LOG_JUMP_STEP = 3;

  /** At the last evaluation, which is one small step short of the parameters. */
  public Information information;
  public double value;
  public boolean converged;
  /** Whether the likelihood stopped rising where its information is singular or indefinite. */
  public boolean flat;
  /** The parameter that kept moving after the likelihood stopped rising, as an infinite one does, or -1. */
  public int drifting = -1;

  public final Mixture mixture;
  private final int first;

  /**
   * Climbs until twice the expected gain is below {@code tolerance}.
   *
   * @param first the parameters before this one are held where they are
   * @param units for each parameter a step that matters, or 0 if only the likelihood does
   */
  public Maximum(Mixture mixture, double tolerance, int first, double[] units) {
    this.mixture = mixture;
    this.first = first;
    Mixture.Evaluation here = evaluate();
    int drifts = 0;
    for (int iteration = 0; here != null && Double.isFinite(here.value) && iteration < MOST_STEPS; iteration++) {
      value = here.value;
      information = new Information(mixture, here);
      double[] byJumps = information.ofJumps == null ? null : information.ofJumps.gradient;
      double[][] step = information.solve(here.gradient, byJumps);
      double slope = Vectors.dot(step[0], here.gradient, step[0].length)
          + (byJumps == null ? 0 : Vectors.dot(step[1], byJumps, byJumps.length));
      if (slope < tolerance) {
        drifting = largestMove(step[0], units);
        flat = !information.isDefinite();
        converged = drifting < 0 && !flat;
        if (converged) {
          move(mixture.parameters.values(), logJumps(), step, 1);
        }
        if (converged || ++drifts == 4) {
          return;
        }
      }
      here = climb(here, step, slope);
    }
  }

  private static int largestMove(double[] step, double[] units) {
    int largest = -1;
    for (int j = 0; j < units.length; j++) {
      if (units[j] > 0 && Math.abs(step[j]) / units[j] > (largest < 0 ? 1 : Math.abs(step[largest]) / units[largest])) {
        largest = j;
      }
    }
    return largest;
  }

  private Mixture.Evaluation evaluate() {
    return mixture.evaluate(first);
  }

  private double[] logJumps() {
    return mixture.baseline == null ? null : mixture.baseline.logJumps;
  }

  /** The evaluation at the first fraction of the step that gains, or null if none does. */
  private Mixture.Evaluation climb(Mixture.Evaluation here, double[][] step, double slope) {
    double[] from = mixture.parameters.values();
    double[] fromJumps = logJumps();
    double longest = step[1] == null ? 0 : Arrays.stream(step[1]).map(Math::abs).max().orElse(0);
    double length = Math.min(1, LARGEST_LOG_JUMP_STEP / longest);
    for (int cut = 0; cut < MOST_CUTS; cut++) {
      move(from, fromJumps, step, length);
      Mixture.Evaluation there = evaluate();
      double gain = there.value - here.value;
      if (Double.isFinite(gain) && (gain > -1e-12 * Math.abs(here.value) || mixture.hasPassiveFactor())) {
        return there;
      }
      // To the top of the parabola through both values.
      double best = slope * length / (2 * (slope * length - gain));
      length *= best > 0.2 ? best : 0.2;
    }
    move(from, fromJumps, step, 0);
    return null;
  }

  private void move(double[] from, double[] fromJumps, double[][] step, double length) {
    double[] to = from.clone();
    Vectors.addMultiple(length, step[0], to, to.length);
    mixture.parameters.set(to);
    if (fromJumps != null) {
      mixture.baseline.logJumps = fromJumps.clone();
      Vectors.addMultiple(length, step[1], mixture.baseline.logJumps, fromJumps.length);
    }
  }
}

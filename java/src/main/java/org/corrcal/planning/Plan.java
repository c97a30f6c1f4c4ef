package org.corrcal.planning;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.corrcal.algebra.Dense;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.corrcal.design.Design;
import org.corrcal.design.Family;
import org.corrcal.estimator.Estimator;
import org.corrcal.estimator.Options;
import org.corrcal.inference.Fit;
import org.corrcal.inference.Influence;
import org.corrcal.method.Method;
import org.corrcal.moments.Moments;
import org.corrcal.moments.Sampling;

/**
 * The standard errors to expect if the same cohort had a subset of another size, chosen in the same way. A curve gives
 * the variance's shape; it is scaled to pass through the pilot's own sandwich variance.
 */
public final class Plan {
  /** As good as infinite, yet still a whole number to a double. */
  private static final double LARGEST_EXTERNAL = 1e15;

  private final DoubleFunction<double[]> curve;
  private final double[] factors;
  private final double[] constants;
  /** How far the reported variance exceeds the sandwich, as a share of it, times the pilot's size. */
  private final double[] excesses;
  private final double pilotSize;
  private final double smallest;
  private final double largest;

  /** {@code reported} has the pilot's own variances if they are not the sandwich's, and is otherwise empty. */
  public Plan(Cohort cohort, Moments moments, String method, Options options, Estimator estimator, double[] reported) {
    requirePilot(cohort, method);
    Sampling sampling = cohort.sampling();
    curve = cohort.design().isTwoPhase() ? new TwoPhaseCurve(moments, estimator)
        : cohort.family() != Family.LINEAR ? new ReweightedCurve(cohort, moments, estimator)
        : new RepeatsCurve(cohort, moments, method, options, estimator);
    largest = sampling.isExternal() ? LARGEST_EXTERNAL : sampling.cohortSize();
    smallest = Math.min(sampling.subsetPeople().length, cohort.layout().first.length + 2);
    pilotSize = sampling.subsetPeople().length;
    factors = curve.apply(pilotSize);
    constants = new double[factors.length];
    excesses = new double[factors.length];
    Influence influence = Fit.influence(estimator, moments);
    double[][] ofPeople = influence.values();
    double[][] ofClusters = sampling.clusters() == null ? ofPeople : influence.contributions();
    boolean splitsClusters = splitsClusters(sampling);
    for (int j = 0; j < factors.length; j++) {
      double variance = Dense.dot(ofClusters[j], ofClusters[j]);
      excesses[j] = reported.length > 0 && variance > 0 ? (reported[j] / variance - 1) * pilotSize : 0;
      // Measuring more people within the same clusters does nothing for what a cluster's people share.
      constants[j] = splitsClusters ? Math.max(0, variance - Dense.dot(ofPeople[j], ofPeople[j])) : 0;
      factors[j] = factors[j] > 0 ? (variance - constants[j]) / factors[j] : 0;
    }
  }

  /** Throws a "method" fault unless the fit rests on a subset. */
  public static void requirePilot(Cohort cohort, String method) {
    if (!cohort.design().has(Design.Trait.SUBSET) || Method.named(method).has(Method.Trait.FIRST_MEASURES_ONLY)) {
      throw new Fault("method", "a pilot with a subset, fitted by a method that uses it");
    }
  }

  /** For each coefficient. An infinite size, or any past the cohort's, gives the floor. */
  public double[] standardErrors(double size) {
    Fault.require(size >= 1, "A subset needs at least one person.");
    double[] variances = curve.apply(Math.min(size, largest));
    // A small-sample allowance fades as the subset grows.
    double fading = Math.max(pilotSize, Math.min(size, largest));
    Arrays.setAll(variances, j -> Math.sqrt((constants[j] + factors[j] * variances[j]) * (1 + excesses[j] / fading)));
    return variances;
  }

  /** The smallest subset that reaches this standard error, or NaN if none does. */
  public double sizeFor(int coefficient, double target) {
    Fault.require(coefficient >= 0 && coefficient < factors.length, "There is no such coefficient.");
    if (!(standardErrors(largest)[coefficient] <= target)) {
      return Double.NaN;
    }
    double tooSmall = smallest - 1;
    double enough = largest;
    while (enough - tooSmall > 1) {
      double middle = Math.floor((tooSmall + enough) / 2);
      if (standardErrors(middle)[coefficient] <= target) {
        enough = middle;
      } else {
        tooSmall = middle;
      }
    }
    return enough;
  }

  /** Whether the subset takes some people of a cluster and leaves others. */
  private static boolean splitsClusters(Sampling sampling) {
    int[] clusters = sampling.clusters();
    if (clusters == null) {
      return false;
    }
    int[][] members = Indices.groups(clusters);
    int covered = Arrays.stream(Indices.pick(clusters, sampling.subsetPeople())).distinct()
        .map(cluster -> members[cluster].length).sum();
    return sampling.isExternal() || covered > sampling.subsetPeople().length;
  }
}

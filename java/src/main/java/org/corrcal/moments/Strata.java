package org.corrcal.moments;

import org.corrcal.core.Fault;
import org.corrcal.core.Indices;

/** Selection probabilities estimated as the subset's share of each stratum's weight. */
public final class Strata {
  private static final double ROUNDING = 1e-12;

  private final int[] labels;
  private final double[] weights;
  private final boolean[] selected;
  private final double[] cohortTotals;
  private final double[] subsetTotals;

  Strata(int[] labels, int[] subsetPeople, double[] designWeights, double[] multipliers) {
    this.labels = labels;
    weights = new double[labels.length];
    selected = new boolean[labels.length];
    cohortTotals = new double[Indices.count(labels)];
    subsetTotals = new double[cohortTotals.length];
    for (int i = 0; i < labels.length; i++) {
      weights[i] = (designWeights == null ? 1 : designWeights[i]) * (multipliers == null ? 1 : multipliers[i]);
      cohortTotals[labels[i]] += weights[i];
    }
    for (int person : subsetPeople) {
      selected[person] = true;
      subsetTotals[labels[person]] += weights[person];
    }
    requireRepresented();
  }

  private Strata(Strata whole, int[] deleted) {
    labels = whole.labels;
    weights = whole.weights;
    selected = whole.selected;
    cohortTotals = whole.cohortTotals.clone();
    subsetTotals = whole.subsetTotals.clone();
    for (int person : deleted) {
      int stratum = labels[person];
      cohortTotals[stratum] = less(cohortTotals[stratum], weights[person], whole.cohortTotals[stratum]);
      if (selected[person]) {
        subsetTotals[stratum] = less(subsetTotals[stratum], weights[person], whole.subsetTotals[stratum]);
      }
    }
    requireRepresented();
  }

  public int count() {
    return cohortTotals.length;
  }

  public int of(int person) {
    return labels[person];
  }

  /** The derivative of the log of this person's {@link #expansion} by the log of their own weight. */
  public double leverage(int person) {
    int stratum = labels[person];
    return weights[person] * (1 / cohortTotals[stratum] - (selected[person] ? 1 / subsetTotals[stratum] : 0));
  }

  /** One over the selection probability in this person's stratum. */
  double expansion(int person) {
    int stratum = labels[person];
    return subsetTotals[stratum] == 0 ? 0 : cohortTotals[stratum] / subsetTotals[stratum];
  }

  /** The probabilities as the other people would give them. */
  Strata without(int[] people) {
    return new Strata(this, people);
  }

  private void requireRepresented() {
    for (int stratum = 0; stratum < cohortTotals.length; stratum++) {
      if (subsetTotals[stratum] == 0 && cohortTotals[stratum] != 0) {
        throw new Fault("strata", "A sampling stratum has nobody in the subset.");
      }
    }
  }

  /** An emptied total must be zero, not what rounding leaves of the original. */
  private static double less(double total, double weight, double original) {
    return total - weight > ROUNDING * original ? total - weight : 0;
  }
}

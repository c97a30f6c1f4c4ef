package org.corrcal.outcome;

import org.corrcal.algebra.Dense;
import org.corrcal.core.Indices;

/**
 * The baseline hazard in each slot. Efron's rule takes d tied events in d steps, from whose risk set the share
 * f = 0, 1/d, ... of the tied rows has gone. With u the risk set's whole over what is left of it, and the events' mean
 * weight on every step, all that the steps contribute is in the sums of u, f u, u^2, f u^2 and f^2 u^2.
 */
final class Hazards {
  /** For each slot: the weight of its events; one over the weighted risk of its set; and the sums of u and u^2. */
  final double[] events;
  final double[] inverseRisk;
  final double[] u;
  final double[] uu;
  private final Ties ties;
  /** For each of the ties, the other sums. */
  final double[] fu;
  final double[] fuu;
  final double[] ffuu;

  /** {@code risks} are the rows' weights times their relative hazards. */
  Hazards(RiskSets sets, double[] weights, double[] risks, Ties ties, Buffers buffers) {
    events = sets.ofEvents(weights, buffers);
    inverseRisk = sets.atRisk(risks, buffers);
    for (int slot = 0; slot < sets.slots; slot++) {
      inverseRisk[slot] = events[slot] > 0 ? 1 / inverseRisk[slot] : 0;
    }
    this.ties = ties;
    u = ties.slots.length == 0 ? events : buffers.copy(events);
    uu = ties.slots.length == 0 ? events : buffers.copy(events);
    fu = new double[ties.slots.length];
    fuu = new double[ties.slots.length];
    ffuu = new double[ties.slots.length];
    double[] shares = tiedShares(Indices.pick(risks, ties.rows));
    for (int tie = 0; tie < ties.slots.length; tie++) {
      takeSteps(tie, shares[tie]);
    }
  }

  /** Fills an array with the hazard in each slot. */
  double[] increments(double[] into) {
    System.arraycopy(u, 0, into, 0, u.length);
    return Dense.multiply(into, inverseRisk);
  }

  /** For each of the ties, the total of these values of its rows, over its set's risk. */
  double[] tiedShares(double[] values) {
    double[] totals = new double[ties.slots.length];
    for (int i = 0; i < values.length; i++) {
      totals[ties.ofRow[i]] += values[i];
    }
    return Dense.multiply(totals, Indices.pick(inverseRisk, ties.slots));
  }

  private void takeSteps(int tie, double tiedShare) {
    int slot = ties.slots[tie];
    int count = ties.sizes[tie];
    double weight = events[slot] / count;
    u[slot] = 0;
    uu[slot] = 0;
    for (int step = 0; step < count; step++) {
      double gone = (double) step / count;
      double ratio = 1 / (1 - gone * tiedShare);
      u[slot] += weight * ratio;
      uu[slot] += weight * ratio * ratio;
      fu[tie] += weight * gone * ratio;
      fuu[tie] += weight * gone * ratio * ratio;
      ffuu[tie] += weight * gone * gone * ratio * ratio;
    }
  }
}

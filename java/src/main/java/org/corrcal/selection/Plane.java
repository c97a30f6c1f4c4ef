package org.corrcal.selection;

/**
 * A linear prediction from a record's recorded leverage and residual. Beyond some reach the two are drawn back towards
 * zero, since a record that far out may be a gross error and say nothing of the truth.
 */
final class Plane {
  /** Keeps the fit defined when the pilot does not vary in some direction. */
  private static final double RIDGE = 1e-9;

  private final FirstLook first;
  private final double reach;
  private double level;
  private double byLeverage;
  private double byResidual;
  private double misfit;

  Plane(FirstLook first, double byLeverage, double byResidual) {
    this.first = first;
    this.byLeverage = byLeverage;
    this.byResidual = byResidual;
    reach = Double.POSITIVE_INFINITY;
  }

  /** By weighted least squares. */
  private Plane(FirstLook first, int[] records, double[] values, double[] weights, double reach) {
    this.first = first;
    this.reach = reach;
    double[][] sums = new double[4][4];
    for (int i = 0; i < records.length; i++) {
      double trust = trust(records[i]);
      double[] row = {1, trust * first.leverage[records[i]] / first.leverageScale,
        trust * first.residual[records[i]] / first.residualScale, values[i]};
      for (int a = 0; a < row.length; a++) {
        for (int b = a; b < row.length; b++) {
          sums[a][b] += weights[i] * row[a] * row[b];
        }
      }
    }
    for (int pivot = 0; pivot < 3; pivot++) {
      sums[pivot][pivot] += pivot == 0 ? 0 : RIDGE * sums[0][0];
      for (int a = pivot + 1; a < sums.length; a++) {
        for (int b = a; b < sums.length; b++) {
          sums[a][b] -= sums[pivot][a] * sums[pivot][b] / sums[pivot][pivot];
        }
      }
    }
    double up = sums[2][3] / sums[2][2];
    double across = (sums[1][3] - sums[1][2] * up) / sums[1][1];
    level = (sums[0][3] - sums[0][1] * across - sums[0][2] * up) / sums[0][0];
    byLeverage = across / first.leverageScale;
    byResidual = up / first.residualScale;
    misfit = sums[3][3];
  }

  /** With whichever reach fits these records' values best. */
  static Plane best(FirstLook first, int[] records, double[] values, double[] weights, double[] reaches) {
    Plane best = null;
    for (double reach : reaches) {
      Plane plane = new Plane(first, records, values, weights, reach);
      best = best == null || plane.misfit < best.misfit ? plane : best;
    }
    return best;
  }

  double at(int record) {
    return level + trust(record) * (byLeverage * first.leverage[record] + byResidual * first.residual[record]);
  }

  private double trust(int record) {
    double remoteness = first.remoteness(record);
    return remoteness > reach ? reach / remoteness : 1;
  }
}

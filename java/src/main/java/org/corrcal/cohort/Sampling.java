package org.corrcal.cohort;

import java.util.Arrays;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;

/** How people entered the study and its subset. People of an external study are numbered after the cohort's. */
public final class Sampling {
  /** A stratum that should have had this many of some rows, and has none, lacks them by design. */
  private static final double BEYOND_CHANCE = 7;

  private final Measurements data;
  private final int[] subsetPeople;

  Sampling(Measurements data) {
    this.data = data;
    subsetPeople = data.subsetRows.clone();
    for (int i = 0; isExternal() && i < subsetPeople.length; i++) {
      subsetPeople[i] = data.rows + i;
    }
  }

  public int cohortSize() {
    return data.rows;
  }

  /** Everyone, an external study included. */
  public int people() {
    return data.rows + (isExternal() ? subsetPeople.length : 0);
  }

  /** Who has a second measure, in ascending order. Read-only. */
  public int[] subsetPeople() {
    return subsetPeople;
  }

  public boolean isExternal() {
    return data.external != null;
  }

  /** Whether people may have a second measure of only some variables. */
  public boolean isPartial() {
    return data.partial;
  }

  /** Whether the chance of a second measure differs between people. */
  public boolean isUnequal() {
    return data.probabilities != null || data.strata != null;
  }

  /** Everyone's cluster, or null. Each person of an external study is a cluster of one. */
  public int[] clusters() {
    if (data.clusters == null || !isExternal()) {
      return data.clusters;
    }
    int count = Indices.count(data.clusters);
    return Indices.concat(data.clusters, Indices.range(count, count + subsetPeople.length));
  }

  /** How many clusters the cohort itself has, if it has any. */
  public int cohortClusters() {
    return Indices.count(data.clusters);
  }

  /** A label for everyone: 0 without a second measure, otherwise how many second measures they have. */
  public int[] patterns() {
    int[] patterns = new int[people()];
    for (double[][] occasion : data.occasions) {
      for (double[] column : occasion) {
        for (int i = 0; i < column.length; i++) {
          patterns[subsetPeople[i]] += Double.isNaN(column[i]) ? 0 : 1;
        }
      }
    }
    return patterns;
  }

  /** Each subset member's chance of selection: given, computed from the strata, or the same for all. */
  public double[] selectionProbabilities() {
    if (data.probabilities != null) {
      return data.probabilities.clone();
    }
    Strata strata = strata(null);
    double[] probabilities = new double[subsetPeople.length];
    for (int i = 0; i < probabilities.length; i++) {
      probabilities[i] = strata == null ? (double) subsetPeople.length / data.rows
          : 1 / strata.expansion(subsetPeople[i]);
    }
    return probabilities;
  }

  /** The sampling strata when people count as often as their multipliers say, or null if there are none. */
  Strata strata(double[] multipliers) {
    return data.strata == null ? null : new Strata(data.strata, subsetPeople, data.weights, multipliers);
  }

  double[] cohortWeights() {
    return data.weights;
  }

  /** A layer for the given members of the subset, who may recur, weighted to stand for the cohort. */
  Layer subsetLayer(String stage, int[] members, Column[] columns) {
    int[] people = Indices.pick(subsetPeople, members);
    double[] weights = null;
    if (!isExternal() && (data.weights != null || data.probabilities != null)) {
      weights = new double[members.length];
      for (int i = 0; i < weights.length; i++) {
        weights[i] = (data.weights == null ? 1 : data.weights[people[i]])
            / (data.probabilities == null ? 1 : data.probabilities[members[i]]);
      }
    }
    return new Layer(stage, members.length, people, columns, weights);
  }

  /**
   * Some members of the subset, standing for all of it. Their share may differ between sampling strata; the factors
   * that undo that are taken as known, which can only overstate a variance.
   *
   * @param row columns with a value for every member
   * @param essential whether to refuse a stratum that has none of them even if that may be chance
   */
  Layer partLayer(int[] members, Column[] row, boolean essential) {
    if (members.length == subsetPeople.length) {
      return subsetLayer(Layer.SUBSET, members, row);
    }
    Layer layer = subsetLayer(Layer.SUBSET, members, Column.at(row, members));
    if (data.strata == null || members.length == 0) {
      return layer;
    }
    int[] people = Indices.pick(subsetPeople, members);
    double[] whole = stratumTotals(subsetPeople);
    double[] part = stratumTotals(people);
    double share = Arrays.stream(part).sum() / Arrays.stream(whole).sum();
    int[][] strata = Indices.groups(Indices.pick(data.strata, subsetPeople));
    int largestEmpty = 0;
    for (int stratum = 0; stratum < strata.length; stratum++) {
      largestEmpty = Math.max(largestEmpty, part[stratum] == 0 ? strata[stratum].length : 0);
    }
    if (largestEmpty > 0 && (essential || largestEmpty * share >= BEYOND_CHANCE)) {
      throw new Fault("method", "the same combinations of variables remeasured in every sampling stratum");
    }
    return largestEmpty > 0 ? layer : layer.reweighted(Arrays.stream(Indices.pick(data.strata, people))
        .mapToDouble(stratum -> share * whole[stratum] / part[stratum]).toArray());
  }

  private double[] stratumTotals(int[] people) {
    double[] totals = new double[Indices.count(data.strata)];
    for (int person : people) {
      totals[data.strata[person]] += data.weights == null ? 1 : data.weights[person];
    }
    return totals;
  }
}

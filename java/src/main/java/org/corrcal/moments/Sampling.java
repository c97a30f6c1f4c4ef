package org.corrcal.moments;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.corrcal.rows.Column;
import org.corrcal.rows.Layer;

/** How people entered the study and its subset. People of an external study are numbered after the cohort's. */
public final class Sampling {
  /** A stratum that should have had this many of some rows, and has none, lacks them by design. */
  private static final double BEYOND_CHANCE = 7;

  private final int rows;
  private final int[] subsetPeople;
  private final List<double[][]> occasions;
  private final boolean external;
  private final boolean partial;
  private final double[] weights;
  private final int[] clusters;
  private final double[] probabilities;
  private final int[] strata;
  private final double[] counts;

  /**
   * The arrays are kept. Each of the last five is null if the study has none.
   *
   * @param occasions the second measures of the {@code subsetRows}, NaN where there is none
   * @param probabilities those of the subset's rows
   * @param strata everyone's sampling stratum, from which to compute the probabilities
   * @param counts what each row counts for in its stratum
   */
  public Sampling(int rows, int[] subsetRows, List<double[][]> occasions, boolean external, boolean partial,
      double[] weights, int[] clusters, double[] probabilities, int[] strata, double[] counts) {
    this.rows = rows;
    this.occasions = occasions;
    this.external = external;
    this.partial = partial;
    this.weights = weights;
    this.clusters = clusters;
    this.probabilities = probabilities;
    this.strata = strata;
    this.counts = counts;
    subsetPeople = external ? Indices.range(rows, rows + subsetRows.length) : subsetRows;
  }

  public int cohortSize() {
    return rows;
  }

  /** Everyone, an external study included. */
  public int people() {
    return rows + (isExternal() ? subsetPeople.length : 0);
  }

  /** Who has a second measure, in ascending order. Read-only. */
  public int[] subsetPeople() {
    return subsetPeople;
  }

  public boolean isExternal() {
    return external;
  }

  /** Whether people may have a second measure of only some variables. */
  public boolean isPartial() {
    return partial;
  }

  /** Whether the chance of a second measure differs between people. */
  public boolean isUnequal() {
    return probabilities != null || strata != null;
  }

  /** Everyone's cluster, or null. Each person of an external study is a cluster of one. */
  public int[] clusters() {
    if (clusters == null || !isExternal()) {
      return clusters;
    }
    int count = Indices.count(clusters);
    return Indices.concat(clusters, Indices.range(count, count + subsetPeople.length));
  }

  /** How many clusters the cohort itself has, if it has any. */
  public int cohortClusters() {
    return Indices.count(clusters);
  }

  /** A label for everyone: 0 without a second measure, otherwise how many second measures they have. */
  public int[] patterns() {
    int[] patterns = new int[people()];
    for (double[][] occasion : occasions) {
      for (double[] column : occasion) {
        for (int i = 0; i < column.length; i++) {
          patterns[subsetPeople[i]] += Double.isNaN(column[i]) ? 0 : 1;
        }
      }
    }
    return patterns;
  }

  /** How many people have a second measure of two error-prone variables, or of one, on the same occasion. */
  public int remeasuredTogether(int variable, int other) {
    return (int) IntStream.range(0, subsetPeople.length).filter(i -> occasions.stream()
        .anyMatch(occasion -> !Double.isNaN(occasion[variable][i] + occasion[other][i]))).count();
  }

  /** Each subset member's chance of selection: given, computed from the strata, or the same for all. */
  public double[] selectionProbabilities() {
    if (probabilities != null) {
      return probabilities.clone();
    }
    Strata estimated = strata(null);
    double[] chances = new double[subsetPeople.length];
    for (int i = 0; i < chances.length; i++) {
      chances[i] = estimated == null ? (double) subsetPeople.length / rows
          : 1 / estimated.expansion(subsetPeople[i]);
    }
    return chances;
  }

  /** The sampling strata when people count as often as their multipliers say, or null if there are none. */
  Strata strata(double[] multipliers) {
    return strata == null ? null : new Strata(strata, subsetPeople, counts, multipliers);
  }

  /** A layer for the given members of the subset, who may recur, weighted to stand for the cohort. */
  public Layer subsetLayer(String stage, int[] members, Column[] columns) {
    int[] people = Indices.pick(subsetPeople, members);
    double[] own = null;
    if (!isExternal() && (weights != null || probabilities != null)) {
      own = new double[members.length];
      for (int i = 0; i < own.length; i++) {
        own[i] = (weights == null ? 1 : weights[people[i]])
            / (probabilities == null ? 1 : probabilities[members[i]]);
      }
    }
    return new Layer(stage, members.length, people, columns, own);
  }

  /**
   * Some members of the subset, standing for all of it. Their share may differ between sampling strata; the factors
   * that undo that are taken as known, which can only overstate a variance.
   *
   * @param row columns with a value for every member
   * @param essential whether to refuse a stratum that has none of them even if that may be chance
   */
  public Layer partLayer(int[] members, Column[] row, boolean essential) {
    if (members.length == subsetPeople.length) {
      return subsetLayer(Layer.SUBSET, members, row);
    }
    Layer layer = subsetLayer(Layer.SUBSET, members, Column.at(row, members));
    if (strata == null || members.length == 0) {
      return layer;
    }
    int[] people = Indices.pick(subsetPeople, members);
    double[] whole = stratumTotals(subsetPeople);
    double[] part = stratumTotals(people);
    double share = Arrays.stream(part).sum() / Arrays.stream(whole).sum();
    int[][] byStratum = Indices.groups(Indices.pick(strata, subsetPeople));
    int largestEmpty = 0;
    for (int stratum = 0; stratum < byStratum.length; stratum++) {
      largestEmpty = Math.max(largestEmpty, part[stratum] == 0 ? byStratum[stratum].length : 0);
    }
    if (largestEmpty > 0 && (essential || largestEmpty * share >= BEYOND_CHANCE)) {
      throw new Fault("method", "the same combinations of variables remeasured in every sampling stratum");
    }
    return largestEmpty > 0 ? layer : layer.reweighted(Arrays.stream(Indices.pick(strata, people))
        .mapToDouble(stratum -> share * whole[stratum] / part[stratum]).toArray());
  }

  private double[] stratumTotals(int[] people) {
    double[] totals = new double[Indices.count(strata)];
    for (int person : people) {
      totals[strata[person]] += weights == null ? 1 : weights[person];
    }
    return totals;
  }
}

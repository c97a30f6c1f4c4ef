package org.corrcal.cohort;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.corrcal.algebra.Dense;
import org.corrcal.core.Indices;
import org.corrcal.design.Response;

/**
 * Exact columns that stand for a Cox model's strata and entry times in a calibration. The model compares people within
 * a risk set, where an exposure varies less than in the cohort and so is more attenuated.
 */
final class RiskSetColumns {
  /** Without this many more strata than regressors, the means of the others could give away a row's own values. */
  private static final int SPARE_STRATA = 10;

  private final Measurements data;
  private final int[] strata;

  RiskSetColumns(Measurements data, int[] strata) {
    this.data = data;
    this.strata = strata;
  }

  List<double[]> columns() {
    List<double[]> columns = new ArrayList<>(ofStrata());
    if (data.companions.containsKey(Response.Companion.ENTRY)) {
      columns.add(data.companions.get(Response.Companion.ENTRY));
    }
    return columns;
  }

  boolean leavesPeopleOut() {
    return Indices.count(strata) > data.columns.size() - 1 + SPARE_STRATA;
  }

  private List<double[]> ofStrata() {
    int regressors = data.columns.size() - 1;
    int count = Indices.count(strata);
    if (count <= regressors + 1) {
      return IntStream.range(1, count).mapToObj(this::indicator).collect(Collectors.toList());
    }
    // Unlike indicators, means survive a resample that lacks a stratum.
    int[] owners = leavesPeopleOut() ? People.owners(data, strata) : null;
    return data.columns.subList(0, regressors).stream().map(column -> means(column, owners))
        .collect(Collectors.toList());
  }

  private double[] indicator(int stratum) {
    return Arrays.stream(strata).mapToDouble(own -> own == stratum ? 1 : 0).toArray();
  }

  /**
   * Each row's stratum's mean, less the cohort's. With {@code owners} it leaves out the row's person, whose error would
   * be much of a small stratum's mean. It is zero if nobody is left.
   */
  private double[] means(double[] column, int[] owners) {
    double[] weights = data.weights == null ? Dense.filled(data.rows, 1) : data.weights;
    double mean = Dense.dot(column, weights) / Arrays.stream(weights).sum();
    double[] deviations = new double[data.rows];
    Arrays.setAll(deviations, row -> weights[row] * (column[row] - mean));
    double[] sizes = totals(weights, owners);
    double[] means = totals(deviations, owners);
    Arrays.setAll(means, row -> sizes[row] > 0 ? means[row] / sizes[row] : 0);
    return means;
  }

  private double[] totals(double[] values, int[] owners) {
    double[] totals = groupTotals(values, strata);
    return owners == null ? totals
        : Dense.add(Dense.column(totals), -1, Dense.column(groupTotals(values, owners))).data;
  }

  /** For each row, the total of its group. */
  private static double[] groupTotals(double[] values, int[] groups) {
    double[] totals = new double[Indices.count(groups)];
    for (int row = 0; row < values.length; row++) {
      totals[groups[row]] += values[row];
    }
    return Indices.pick(totals, groups);
  }
}

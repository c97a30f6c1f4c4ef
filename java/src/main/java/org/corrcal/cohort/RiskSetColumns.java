package org.corrcal.cohort;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.corrcal.algebra.Dense;
import org.corrcal.core.Indices;
import org.corrcal.design.Response;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;
import org.ejml.data.DMatrixRMaj;

/**
 * Exact columns that stand for a Cox model's strata and entry times in a calibration. The model compares people within
 * a risk set, where an exposure varies less than in the cohort and so is more attenuated.
 */
final class RiskSetColumns {
  /** Without this many more strata than regressors, the means of the others could give away a row's own values. */
  private static final int SPARE_STRATA = 10;
  /** A column is left out if the others leave less than this share of its squares. */
  private static final double REDUNDANT = 1e-7;

  private final Measurements data;
  private final int[] strata;

  RiskSetColumns(Measurements data, int[] strata) {
    this.data = data;
    this.strata = strata;
  }

  /** The study with these columns after its regressors, less any that a calibration could not tell from the rest. */
  Cohort widened() {
    List<double[]> columns = new ArrayList<>(ofStrata());
    if (data.companions.containsKey(Response.Companion.ENTRY)) {
      columns.add(data.companions.get(Response.Companion.ENTRY));
    }
    Cohort wide = new Cohort(data.withRegressors(columns));
    List<Layer> layers = new ArrayList<>(List.of(wide.everyone()));
    if (data.design.isTwoPhase()) {
      wide.twoPhase().alike().forEach(measured -> layers.add(wide.twoPhase().subset(measured)));
    }
    Moments moments = new Moments(wide, 1);
    List<DMatrixRMaj> sums = layers.stream().map(layer -> moments.of(layer).value()).collect(Collectors.toList());
    List<double[]> kept = Arrays.stream(independent(sums, wide.layout().regressors.length))
        .filter(j -> j >= data.columns.size()).mapToObj(j -> columns.get(j - data.columns.size()))
        .collect(Collectors.toList());
    return kept.size() == columns.size() ? wide : new Cohort(data.withRegressors(kept));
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

  /** Of the first {@code count} columns, those that the ones before them explain in none of these cross-products. */
  private static int[] independent(List<DMatrixRMaj> sums, int count) {
    List<DMatrixRMaj> left = sums.stream().map(DMatrixRMaj::copy).collect(Collectors.toList());
    int[] kept = new int[0];
    for (int column : Indices.range(0, count)) {
      if (IntStream.range(0, sums.size())
          .allMatch(l -> left.get(l).get(column, column) > REDUNDANT * sums.get(l).get(column, column))) {
        kept = Indices.concat(kept, column);
        left.forEach(products -> eliminate(products, column, count));
      }
    }
    return kept;
  }

  private static void eliminate(DMatrixRMaj products, int column, int count) {
    for (int i = column + 1; i < count; i++) {
      double slope = products.get(i, column) / products.get(column, column);
      for (int j = column + 1; j < count; j++) {
        products.add(i, j, -slope * products.get(column, j));
      }
    }
  }
}

package org.corrcal.cohort;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.corrcal.algebra.Dense;
import org.corrcal.core.Indices;
import org.ejml.data.DMatrixRMaj;

/**
 * Exact columns that stand for a Cox model's strata and entry times in a calibration. The model compares people within
 * a risk set, where an exposure varies less than in the cohort and so is more attenuated.
 */
final class RiskSetColumns {
  /** Up to this many more strata than regressors have an indicator each. Fewer would make their means collinear. */
  private static final int SPARE_STRATA = 10;
  /** A column is left out if the others leave less than this share of its squares. */
  private static final double REDUNDANT = 1e-7;

  private final Measurements data;
  private final int[] strata;

  RiskSetColumns(Measurements data) {
    this.data = data;
    strata = labels(data);
  }

  static int[] labels(Measurements data) {
    double[] labels = data.companions.get(Response.Companion.STRATUM);
    return labels == null ? new int[data.rows] : Arrays.stream(labels).mapToInt(label -> (int) label).toArray();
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

  private List<double[]> ofStrata() {
    int regressors = data.columns.size() - 1;
    int count = Indices.count(strata);
    if (count <= regressors + SPARE_STRATA) {
      return IntStream.range(1, count).mapToObj(this::indicator).collect(Collectors.toList());
    }
    int[] owners = owners();
    return data.columns.subList(0, regressors).stream().map(column -> meansOfOthers(column, owners))
        .collect(Collectors.toList());
  }

  private double[] indicator(int stratum) {
    return Arrays.stream(strata).mapToDouble(own -> own == stratum ? 1 : 0).toArray();
  }

  /** For each row, the first row of its person in its stratum. Split times share a cluster and an exposure. */
  private int[] owners() {
    int[] owners = Indices.range(0, data.rows);
    if (data.clusters != null && data.companions.containsKey(Response.Companion.ENTRY) && data.prone.length > 0) {
      double[] exposure = data.columns.get(data.prone[0]);
      Map<List<Number>, Integer> firsts = new HashMap<>();
      Arrays.setAll(owners,
          row -> firsts.computeIfAbsent(List.of(strata[row], data.clusters[row], exposure[row]), unseen -> row));
    }
    return owners;
  }

  /** A person's own error must stay out of an exact column. One who is alone in a stratum gets the cohort's mean. */
  private double[] meansOfOthers(double[] column, int[] owners) {
    double[] weights = data.weights == null ? Dense.filled(data.rows, 1) : data.weights;
    double mean = Dense.dot(column, weights) / Arrays.stream(weights).sum();
    double[] deviations = new double[data.rows];
    Arrays.setAll(deviations, row -> weights[row] * (column[row] - mean));
    double[] sizes = totalsOfOthers(weights, owners);
    double[] means = totalsOfOthers(deviations, owners);
    Arrays.setAll(means, row -> sizes[row] > 0 ? means[row] / sizes[row] : 0);
    return means;
  }

  private double[] totalsOfOthers(double[] values, int[] owners) {
    double[] byStratum = new double[Indices.count(strata)];
    double[] byOwner = new double[data.rows];
    for (int row = 0; row < data.rows; row++) {
      byStratum[strata[row]] += values[row];
      byOwner[owners[row]] += values[row];
    }
    return IntStream.range(0, data.rows).mapToDouble(row -> byStratum[strata[row]] - byOwner[owners[row]]).toArray();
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

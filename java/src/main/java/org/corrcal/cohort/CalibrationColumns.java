package org.corrcal.cohort;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.corrcal.core.Indices;
import org.corrcal.design.Design;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;
import org.ejml.data.DMatrixRMaj;

/** Exact columns that serve a calibration, and are not in the outcome model. */
final class CalibrationColumns {
  /** A column is left out if the others leave less than this share of its squares. */
  private static final double REDUNDANT = 1e-7;

  private CalibrationColumns() {}

  /** With true values a predictor would bring an assumption that no other method needs, so it is not among them. */
  static List<double[]> of(Measurements data, int[] strata) {
    List<double[]> columns = new ArrayList<>();
    if (data.family.isCox()) {
      columns.addAll(new RiskSetColumns(data, strata).columns());
    }
    if (data.predictors != null && data.design.has(Design.Trait.BIOMARKERS)) {
      for (double[] predictor : data.predictors) {
        double mean = Arrays.stream(predictor).filter(Double::isFinite).average().orElse(0);
        columns.add(Arrays.stream(predictor).map(value -> Double.isNaN(value) ? mean : value).toArray());
        if (Arrays.stream(predictor).anyMatch(Double::isNaN)) {
          columns.add(Arrays.stream(predictor).map(value -> Double.isNaN(value) ? 1 : 0).toArray());
        }
      }
    }
    return columns;
  }

  /** The study with these columns after its regressors, less any that a calibration could not tell from the rest. */
  static Cohort widened(Measurements data, List<double[]> columns) {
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

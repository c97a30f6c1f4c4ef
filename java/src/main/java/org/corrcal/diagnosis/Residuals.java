package org.corrcal.diagnosis;

import org.corrcal.algebra.Matrix;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;

/** The residuals of least squares in one layer, for the checks that need them row by row. */
final class Residuals {
  private Residuals() {}

  /** An array for each response. */
  static double[][] of(Layer layer, Moments moments, int[] responses, int[] predictors) {
    return apply(layer, moments.of(layer).regress(responses, predictors, layer.stage()).residualMap());
  }

  /** An array for each row of a map from the layer's columns. */
  static double[][] apply(Layer layer, Matrix map) {
    double[][] residuals = new double[map.rows()][layer.size()];
    double[] column = new double[layer.size()];
    for (int c = 0; c < layer.width(); c++) {
      layer.formula(c).read(null, 0, column.length, column);
      for (int j = 0; j < residuals.length; j++) {
        double factor = map.get(j, c);
        for (int i = 0; factor != 0 && i < column.length; i++) {
          residuals[j][i] += factor * column[i];
        }
      }
    }
    return residuals;
  }
}

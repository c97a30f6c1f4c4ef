package org.corrcal.estimator;

import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Blocks;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Layer;
import org.corrcal.cohort.Moments;
import org.corrcal.cohort.Repeats;
import org.corrcal.cohort.Units;

/** Each person's calibrated exposures and outcome. */
public final class CalibratedValues {
  private CalibratedValues() {}

  /** A column for each exposure and then the outcome, in the caller's units. */
  public static double[][] of(Cohort cohort, Moments moments) {
    int[] measured = cohort.layout().measured;
    Calibrator calibrator = Calibrator.of(cohort);
    Units units = cohort.trueUnits();
    double[][] values = new double[measured.length][cohort.sampling().cohortSize()];
    for (Repeats.Group group : Calibrator.groups(cohort)) {
      Matrix map = calibrator.map(moments, group);
      Layer layer = group.layer;
      int step = Blocks.rowsPerBlock(layer.width());
      double[][] block = Blocks.allocate(layer.width(), step);
      for (int from = 0; from < layer.size(); from += step) {
        int count = Math.min(step, layer.size() - from);
        layer.read(from, count, block);
        for (int j = 0; j < measured.length; j++) {
          for (int i = 0; i < count; i++) {
            double sum = 0;
            for (int c = 0; c < layer.width(); c++) {
              sum += map.get(measured[j], c) * block[c][i];
            }
            values[j][layer.person(from + i)] = units.centre(measured[j]) + units.scale(measured[j]) * sum;
          }
        }
      }
    }
    return values;
  }
}

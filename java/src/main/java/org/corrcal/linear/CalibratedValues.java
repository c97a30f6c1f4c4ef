package org.corrcal.linear;

import java.util.Arrays;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Repeats;
import org.corrcal.design.Layout;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Blocks;
import org.corrcal.rows.Layer;
import org.corrcal.rows.Units;
import org.ejml.data.DMatrixRMaj;

/** Each person's calibrated exposures and outcome. */
public final class CalibratedValues {
  private CalibratedValues() {}

  /** A column for each exposure and then the outcome, in the caller's units. */
  public static double[][] of(Cohort cohort, Moments moments) {
    int[] measured = cohort.layout().measured;
    Units units = cohort.trueUnits();
    double[][] values = standardised(cohort, moments, measured);
    for (int j = 0; j < measured.length; j++) {
      double[] column = values[j];
      int at = measured[j];
      Arrays.setAll(column, person -> units.centre(at) + units.scale(at) * column[person]);
    }
    return values;
  }

  /** The given columns of {@link Layout#measured}, on the standardised scale. */
  public static double[][] standardised(Cohort cohort, Moments moments, int[] columns) {
    Calibrator calibrator = Calibrator.of(cohort);
    double[][] values = new double[columns.length][cohort.sampling().cohortSize()];
    for (Repeats.Group group : Calibrator.groups(cohort)) {
      DMatrixRMaj map = calibrator.map(moments, group).value();
      Layer layer = group.layer;
      int step = Blocks.rowsPerBlock(layer.width());
      double[][] block = Blocks.allocate(layer.width(), step);
      double[] sums = new double[step];
      for (int from = 0; from < layer.size(); from += step) {
        int count = Math.min(step, layer.size() - from);
        layer.read(from, count, block);
        for (int j = 0; j < columns.length; j++) {
          Arrays.fill(sums, 0);
          for (int c = 0; c < layer.width(); c++) {
            addMultiple(map.get(columns[j], c), block[c], sums);
          }
          for (int i = 0; i < count; i++) {
            values[j][layer.person(from + i)] = sums[i];
          }
        }
      }
    }
    return values;
  }

  private static void addMultiple(double factor, double[] column, double[] sums) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += factor * column[i];
    }
  }
}

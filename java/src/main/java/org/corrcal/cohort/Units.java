package org.corrcal.cohort;

import org.corrcal.algebra.Matrix;
import org.ejml.data.DMatrixRMaj;

/** Takes standardised results back to the caller's units. Columns are numbered as in {@link Layout#first}. */
public final class Units {
  private final Column[] columns;

  Units(Column[] columns) {
    this.columns = columns;
  }

  public double centre(int column) {
    return column == 0 ? 0 : columns[column - 1].centre();
  }

  public double scale(int column) {
    return column == 0 ? 1 : columns[column - 1].scale();
  }

  /** These units for the regressors, with another's for the outcome. */
  public Units withOutcomeOf(Units other) {
    Column[] mixed = columns.clone();
    mixed[mixed.length - 1] = other.columns[mixed.length - 1];
    return new Units(mixed);
  }

  /** The coefficients of the outcome on the regressors. */
  public Matrix coefficients(Matrix standardised) {
    int outcome = columns.length;
    DMatrixRMaj map = new DMatrixRMaj(outcome, outcome);
    for (int j = 0; j < outcome; j++) {
      double ratio = scale(outcome) / scale(j);
      map.set(0, j, -centre(j) * ratio);
      map.set(j, j, ratio);
    }
    DMatrixRMaj shift = new DMatrixRMaj(outcome, 1);
    shift.set(0, centre(outcome));
    return new Matrix(map).times(standardised).plus(new Matrix(shift));
  }
}

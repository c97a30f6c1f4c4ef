package org.corrcal.rows;

import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Matrix;
import org.corrcal.core.Indices;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Takes standardised results back to the caller's units. Columns are numbered as in {@code Layout.first}. */
public final class Units {
  private final Column[] columns;
  private final boolean intercept;
  /** How many estimates follow the coefficients, already in the caller's units. */
  private final int others;

  public Units(Column[] columns) {
    this(columns, true, 0);
  }

  private Units(Column[] columns, boolean intercept, int others) {
    this.columns = columns;
    this.intercept = intercept;
    this.others = others;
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

  /** These units for the regressors of a linear predictor, which has none of its own. */
  public Units ofLinearPredictor(boolean withIntercept) {
    Column[] unitless = columns.clone();
    unitless[unitless.length - 1] = Column.plain(new double[0]);
    return new Units(unitless, withIntercept, 0);
  }

  /** For coefficients that are followed by this many other estimates. */
  public Units followedBy(int count) {
    return new Units(columns, intercept, count);
  }

  /** The coefficients of the outcome on the regressors. */
  public Matrix coefficients(Matrix standardised) {
    int outcome = columns.length;
    DMatrixRMaj map = CommonOps_DDRM.identity(outcome + others);
    for (int j = 0; j < outcome; j++) {
      double ratio = scale(outcome) / scale(j);
      map.set(0, j, -centre(j) * ratio);
      map.set(j, j, ratio);
    }
    DMatrixRMaj shift = new DMatrixRMaj(map.numRows, 1);
    shift.set(0, centre(outcome));
    int[] kept = Indices.range(intercept ? 0 : 1, map.numRows);
    return new Matrix(Dense.pick(map, kept, kept)).times(standardised)
        .plus(new Matrix(Dense.pick(shift, kept, new int[] {0})));
  }
}

package org.corrcal.cohort;

import java.util.Arrays;
import org.corrcal.design.Layout;
import org.corrcal.rows.Layer;

/** Rows of a validation or biomarker subset, and the columns that they all have a second measure of. */
public final class Substudy {
  /** Ascending places within {@link Layout#measured}. Read-only. */
  public final int[] columns;
  public final Layer rows;

  public Substudy(int[] columns, Layer rows) {
    this.columns = columns;
    this.rows = rows;
  }

  public boolean has(int column) {
    return Arrays.binarySearch(columns, column) >= 0;
  }
}

package org.corrcal.rows;

import java.util.Arrays;
import org.corrcal.core.Indices;

/** One variable, read as (value - centre) / scale so that cross-products lose no digits. */
public final class Column {
  /** The centre and scale need only be roughly right, so a sample of this many rows sets them. */
  private static final int SAMPLE = 2048;
  private static final int FEW = 32;
  private static final double FAR = 100;

  private final double[] values;
  private final int[] rows;
  private final double centre;
  private final double inverseScale;
  /** What takes the place of the values, or null. */
  private final ComputedColumn formula;

  private Column(double[] values, int[] rows, double centre, double inverseScale) {
    this(values, null, rows, centre, inverseScale);
  }

  private Column(double[] values, ComputedColumn formula, int[] rows, double centre, double inverseScale) {
    this.formula = formula;
    this.values = values;
    this.rows = rows;
    this.centre = centre;
    this.inverseScale = inverseScale;
  }

  /** Values that are already standardised. */
  public static Column plain(double[] values) {
    return new Column(values, null, 0, 1);
  }

  static Column computed(ComputedColumn formula) {
    return new Column(null, formula, null, 0, 1);
  }

  public static Column standardised(double[] values) {
    int step = Math.max(1, values.length / SAMPLE);
    double centre = centre(values, step);
    double spread = spread(values, centre, step);
    spread = spread > 0 ? spread : spread(values, centre, 1);
    // A power of two, so that scaling is exact.
    return new Column(values, null, centre, spread > 0 ? Math.scalb(1.0, -Math.getExponent(spread)) : 1);
  }

  public static boolean areMeasured(Column[] columns, int row) {
    for (Column column : columns) {
      if (Double.isNaN(column.get(row))) {
        return false;
      }
    }
    return true;
  }

  /** Other values of the same variable, on the same centre and scale. */
  public Column like(double[] others) {
    return new Column(others, null, centre, inverseScale);
  }

  /** Another instrument's values: the same scale, so that differences make sense, but their own centre. */
  public Column recentred(double[] others) {
    return new Column(others, null, mean(others, 1), inverseScale);
  }

  /** The same where some values are missing. */
  public Column recentredOnKnown(double[] others) {
    double[] known = Arrays.stream(others).filter(value -> !Double.isNaN(value)).toArray();
    return new Column(others, null, known.length == 0 ? centre : mean(known, 1), inverseScale);
  }

  /** The first {@code size} rows, fit to be summed. */
  public Column zeroWhereMissing(int size) {
    double[] filled = new double[size];
    Arrays.setAll(filled, row -> Double.isNaN(get(row)) ? 0 : get(row));
    return plain(filled);
  }

  /** This column at the given rows only. */
  public Column at(int[] positions) {
    return reading(rows == null ? positions : Indices.pick(rows, positions));
  }

  public static Column[] at(Column[] columns, int[] positions) {
    Column[] picked = new Column[columns.length];
    for (int j = 0; j < picked.length; j++) {
      picked[j] = j > 0 && columns[j].rows == columns[j - 1].rows ? columns[j].reading(picked[j - 1].rows)
          : columns[j].at(positions);
    }
    return picked;
  }

  /** Each value times its row's factor, worked out as it is read. */
  Column times(double[] factors) {
    ComputedColumn own = this::read;
    return computed(own.times(factors));
  }

  private Column reading(int[] sourceRows) {
    return new Column(values, formula, sourceRows, centre, inverseScale);
  }

  /** The array that holds this column as it is read, or null. */
  double[] held() {
    return rows == null && centre == 0 && inverseScale == 1 ? values : null;
  }

  public double centre() {
    return centre;
  }

  public double scale() {
    return 1 / inverseScale;
  }

  public double get(int row) {
    if (formula != null) {
      double[] value = new double[1];
      formula.read(rows, row, 1, value);
      return value[0];
    }
    return (values[rows == null ? row : rows[row]] - centre) * inverseScale;
  }

  /** As {@link ComputedColumn#read}. */
  void read(int[] chosen, int from, int count, double[] into) {
    if (chosen == null) {
      read(from, count, into);
    } else if (rows == null) {
      readSource(chosen, from, count, into);
    } else {
      readSource(Indices.pick(rows, Arrays.copyOfRange(chosen, from, from + count)), 0, count, into);
    }
  }

  void read(int from, int count, double[] into) {
    readSource(rows, from, count, into);
  }

  private void readSource(int[] sourceRows, int from, int count, double[] into) {
    if (formula != null) {
      formula.read(sourceRows, from, count, into);
      return;
    }
    if (sourceRows == null) {
      System.arraycopy(values, from, into, 0, count);
    } else {
      for (int i = 0; i < count; i++) {
        into[i] = values[sourceRows[from + i]];
      }
    }
    // A separate loop over one array, which the JIT vectorises.
    double shift = centre;
    double factor = inverseScale;
    for (int i = 0; i < count; i++) {
      into[i] = (into[i] - shift) * factor;
    }
  }

  /** The mean, unless a wild value has dragged it so far from the rest that they would lose their digits. */
  private static double centre(double[] values, int step) {
    double mean = mean(values, step);
    double[] few = new double[Math.min(FEW, values.length)];
    Arrays.setAll(few, i -> values[(int) ((long) i * values.length / few.length)]);
    Arrays.sort(few);
    double median = few[few.length / 2];
    double bulk = few[few.length - 1 - few.length / 8] - few[few.length / 8];
    return bulk > 0 && Math.abs(mean - median) > FAR * bulk ? median : mean;
  }

  private static double mean(double[] values, int step) {
    double sum = 0;
    int count = 0;
    for (int i = 0; i < values.length; i += step) {
      sum += values[i] - values[0];
      count++;
    }
    return values[0] + sum / count;
  }

  private static double spread(double[] values, double centre, int step) {
    double largest = 0;
    for (int i = 0; i < values.length; i += step) {
      largest = Math.max(largest, Math.abs(values[i] - centre));
    }
    return largest;
  }
}

package org.corrcal.rows;

import java.util.Arrays;
import java.util.stream.Stream;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;

/**
 * Rows that share one pattern of measurement and so one matrix of moments. A person may stand in several layers, and
 * more than once in one; their influence is the sum over all their rows.
 */
public final class Layer {
  public static final String COHORT = "cohort";
  public static final String SUBSET = "subset";
  public static final String REPEATS = "repeats";

  private static final int MANY_ROWS = 50_000;

  private final String stage;
  private final int size;
  private final int[] people;
  private final Column[] columns;
  /** Null if all are 1. */
  private final Column weights;
  /** Null, or a layer and the rows of it that this one lacks. */
  private Layer[] difference;

  /** {@code people} is ascending, or null when row i is person i; null weights are all 1. */
  public Layer(String stage, int size, int[] people, Column[] columns, double[] weights) {
    this(stage, size, people, weights == null ? null : Column.plain(weights), columns);
  }

  private Layer(String stage, int size, int[] people, Column weights, Column[] columns) {
    this.stage = stage;
    this.size = size;
    this.people = people;
    this.columns = columns;
    this.weights = weights;
  }

  /** A cohort of one column after the constant, unweighted. */
  public static Layer of(double[] values) {
    return new Layer(COHORT, values.length, null, new Column[] {Column.plain(values)}, null);
  }

  public String stage() {
    return stage;
  }

  /** Whether its rows are there only because a second measure was taken. */
  public boolean isSecondPhase() {
    return !COHORT.equals(stage);
  }

  public int size() {
    return size;
  }

  /** The length of a row, the constant 1 included. */
  public int width() {
    return columns.length + 1;
  }

  public int person(int row) {
    return people == null ? row : people[row];
  }

  /** Whether row i belongs to person i. */
  public boolean isEveryone() {
    return people == null;
  }

  /** The first row that belongs to this person or a later one. */
  public int firstRowFrom(int person) {
    if (people == null) {
      return Math.min(person, size);
    }
    int row = Arrays.binarySearch(people, person);
    if (row < 0) {
      return -row - 1;
    }
    while (row > 0 && people[row - 1] == person) {
      row--;
    }
    return row;
  }

  /** Kish's effective number of rows. */
  public double effectiveSize() {
    if (weights == null) {
      return size;
    }
    double[] block = new double[Math.min(size, Blocks.rowsPerBlock(1))];
    double sum = 0;
    double squares = 0;
    for (int from = 0; from < size; from += block.length) {
      int count = Math.min(block.length, size - from);
      weights.read(from, count, block);
      for (int i = 0; i < count; i++) {
        sum += block[i];
        squares += block[i] * block[i];
      }
    }
    return sum * sum / squares;
  }

  /** Refuses a regression that would leave too few residuals to estimate its own variance. */
  public Layer requireRoomFor(int predictors) {
    if (size < predictors + 2) {
      throw new Fault(isSecondPhase() ? "subset" : "rows", stage, new int[0],
          "This model needs at least " + (predictors + 2) + " usable rows in the " + stage + ", but has " + size + ".");
    }
    return this;
  }

  /** The same rows, each weight multiplied by a factor. The array is kept, and must not change. */
  public Layer reweighted(double[] factors) {
    return new Layer(stage, size, people, weights == null ? Column.plain(factors) : weights.times(factors), columns);
  }

  /** The given rows alone, in ascending order. */
  public Layer at(int[] rows) {
    return new Layer(stage, rows.length, people == null ? rows : Indices.pick(people, rows),
        weights == null ? null : weights.at(rows), Column.at(columns, rows));
  }

  /**
   * For a layer of everyone: all but these rows, in ascending order. If they are few among many, its moments are the
   * whole's less theirs, which spares every pass over its own scattered rows.
   */
  public Layer without(int[] rows) {
    Layer rest = at(Indices.complement(rows, size));
    rest.difference = size >= MANY_ROWS && rows.length <= size / 4 ? new Layer[] {this, at(rows)} : null;
    return rest;
  }

  /** The two layers whose moments differ by this one's, or null. */
  public Layer[] difference() {
    return difference;
  }

  /** For a layer of everyone: the rows of the people in another. */
  public Layer atPeopleOf(Layer other) {
    return other.isEveryone() ? this : at(other.people);
  }

  /** The same rows with some of their columns, of which the first is the constant. */
  public Layer select(int[] chosen) {
    return having(Arrays.stream(chosen).skip(1).mapToObj(column -> columns[column - 1]).toArray(Column[]::new));
  }

  /** The same people and weights, with these columns after the constant. */
  public Layer with(double[][] values) {
    return having(Arrays.stream(values).map(Column::plain).toArray(Column[]::new));
  }

  /** The same, with columns that are not held. */
  public Layer with(Stream<ComputedColumn> formulas) {
    return having(formulas.map(Column::computed).toArray(Column[]::new));
  }

  /** One column, from which to compute others. */
  public ComputedColumn formula(int column) {
    return column == 0 ? (chosen, from, count, into) -> Arrays.fill(into, 0, count, 1) : columns[column - 1]::read;
  }

  /** The same rows with other values in some columns. */
  public Layer replacing(int[] replaced, double[][] values) {
    Column[] changed = columns.clone();
    for (int j = 0; j < replaced.length; j++) {
      changed[replaced[j] - 1] = Column.plain(values[j]);
    }
    return having(changed);
  }

  /** A copy of one column, other than the constant. */
  public double[] column(int column) {
    double[] values = new double[size];
    columns[column - 1].read(0, size, values);
    return values;
  }

  /** Copies some rows of one such column. */
  public void readColumn(int column, int from, int count, double[] into) {
    columns[column - 1].read(from, count, into);
  }

  /** Copies rows into {@code block}, an array for each column, the constant first. */
  public void read(int from, int count, double[][] block) {
    Arrays.fill(block[0], 0, count, 1);
    for (int j = 0; j < columns.length; j++) {
      columns[j].read(from, count, block[j + 1]);
    }
  }

  /** All rows, an array for each column. */
  public double[][] readAll() {
    double[][] block = new double[width()][size];
    read(0, size, block);
    return block;
  }

  Column[] columns() {
    return columns;
  }

  public boolean isUnweighted() {
    return weights == null;
  }

  /** The array that holds the weights as they are, or null. */
  public double[] heldWeights() {
    return weights == null ? null : weights.held();
  }

  /** Copies the rows' weights, each times its person's multiplier if there are any. */
  public void readWeights(int from, int count, double[] multipliers, double[] into) {
    if (weights != null) {
      weights.read(from, count, into);
      for (int i = 0; multipliers != null && i < count; i++) {
        into[i] *= multipliers[person(from + i)];
      }
    } else if (multipliers == null) {
      Arrays.fill(into, 0, count, 1);
    } else if (people == null) {
      System.arraycopy(multipliers, from, into, 0, count);
    } else {
      for (int i = 0; i < count; i++) {
        into[i] = multipliers[people[from + i]];
      }
    }
  }

  private Layer having(Column[] others) {
    return new Layer(stage, size, people, weights, others);
  }
}

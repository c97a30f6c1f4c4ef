package org.corrcal.check.data;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.corrcal.algebra.Dense;
import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.core.Indices;
import org.corrcal.core.Sorting;
import org.corrcal.design.Design;

/** A column that was computed from an error-prone variable before the fit shares its error, but is taken as exact. */
public final class DerivedColumns implements Check {
  private static final int LEAST_ROWS = 10;
  private static final int LEAST_VALUES = 8;
  /** A cut point has none, a square or one category's indicator has one. */
  private static final int MOST_TURNS = 2;
  /** A gap wider than this many values on each side lies between groups, and was not made by a cut point. */
  private static final int NEIGHBOURS = 10;
  /** Pairs of columns are first tried on twice so many rows, and not at all in a model wider than the next. */
  private static final int FIRST_TRIED = 8;
  private static final int MOST_PAIRED = 60;
  /** The share of its squares that rounding may leave of a column. */
  private static final double ROUNDING = 1e-5;

  @Override
  public void run(CheckedFit fit) {
    int[] exact = Arrays.copyOfRange(fit.layout.exact, 1, fit.layout.exact.length);
    for (int variable : exact.length > 0 ? fit.description.exposed() : new int[0]) {
      double[] given = fit.description.firstAsGiven(variable);
      int[] known = IntStream.range(0, given.length).filter(i -> Double.isFinite(given[i])).toArray();
      double[] negated = Arrays.stream(known).mapToDouble(i -> -given[i]).toArray();
      int[] order = Indices.pick(known, Sorting.sortDescending(negated, new double[known.length]));
      int[] rows = Indices.pick(fit.description.probedRows(), order);
      double[] source = Indices.pick(given, order);
      double[][] columns = Arrays.stream(exact).mapToObj(column -> Indices.pick(fit.cohort.recorded(column), rows))
          .toArray(double[][]::new);
      // A cluster's rows may share both values, so that a few clusters fall into order by chance.
      int leastValues = fit.clusters() == null ? 2 : LEAST_VALUES;
      int[] found = IntStream.range(0, rows.length < 3 * LEAST_ROWS ? 0 : exact.length)
          .filter(j -> isDerived(columns[j], source, columns, leastValues)).map(j -> exact[j]).toArray();
      if (found.length > 0) {
        fit.report("derived_column").figure("columns", found).figure("variable", variable)
            .phrase("limits", fit.has(Design.Trait.TRUE_VALUES) ? null : "needs_true_values");
      }
    }
  }

  /** The rows are in the order of {@code source}. */
  private static boolean isDerived(double[] column, double[] source, double[][] others, int leastValues) {
    int[] filled = IntStream.range(0, column.length).filter(i -> column[i] != 0).toArray();
    double[] nonzero = Indices.pick(column, filled);
    if (filled.length < LEAST_ROWS) {
      return false;
    }
    if (isFunction(column, source, leastValues) || filled.length < column.length
        && Tallies.areQuantities(Arrays.stream(nonzero))
        && isFunction(nonzero, Indices.pick(source, filled), leastValues)) {
      return true;
    }
    // A product has at least as many values as its source.
    if (others.length > MOST_PAIRED || areAlike(nonzero) && Tallies.areQuantities(Arrays.stream(source))) {
      return false;
    }
    int[] tried = Indices.concat(Indices.pick(filled, Tallies.spread(filled.length, FIRST_TRIED)),
        Tallies.spread(column.length, FIRST_TRIED));
    return Arrays.stream(others).anyMatch(other -> other != column
        && (isProduct(column, source, other, tried) || isProduct(source, column, other, tried)));
  }

  private static boolean areAlike(double[] values) {
    return Arrays.stream(values).allMatch(value -> value == values[0]);
  }

  /** Whether the column changes only with its source, and seldom changes direction. */
  private static boolean isFunction(double[] column, double[] source, int leastValues) {
    int turns = -1;
    double direction = 0;
    for (int i = 1; i < column.length; i++) {
      double step = Math.signum(column[i] - column[i - 1]);
      turns += step != 0 && step != direction ? 1 : 0;
      direction = step == 0 ? direction : step;
      if (turns > MOST_TURNS || step != 0 && source[i] == source[i - 1]) {
        return false;
      }
    }
    double[] values = Arrays.stream(source).distinct().toArray();
    // A few rows may be neighbours by chance.
    double usual = Tallies.commonest(Tallies.counts(column));
    int[] unusual = IntStream.range(0, column.length).filter(i -> column[i] != usual).toArray();
    return values.length >= LEAST_VALUES && unusual.length >= LEAST_ROWS
        && Arrays.stream(Indices.pick(source, unusual)).distinct().count() >= leastValues
        && IntStream.range(1, column.length).filter(i -> column[i] != column[i - 1])
            .anyMatch(i -> isCutPoint(values, Arrays.binarySearch(values, source[i]), leastValues));
  }

  private static boolean isCutPoint(double[] values, int above, int leastValues) {
    if (above < leastValues || values.length - above < leastValues) {
      return false;
    }
    double gap = values[above] - values[above - 1];
    return 2 * gap <= values[Math.min(above + NEIGHBOURS, values.length - 1)]
        - values[Math.max(above - 1 - NEIGHBOURS, 0)];
  }

  /** Whether the target is (first - a) (second - b) + c, or a sum of the two, but no multiple of either alone. */
  private static boolean isProduct(double[] target, double[] first, double[] second, int[] tried) {
    return fits(Indices.pick(target, tried), Indices.pick(first, tried), Indices.pick(second, tried))
        && fits(target, first, second)
        && !explain(centred(target), centred(first)) && !explain(centred(target), centred(second));
  }

  private static boolean fits(double[] target, double[] first, double[] second) {
    double[] product = Dense.multiply(centred(first), centred(second));
    return explain(centred(target), centred(first), centred(second), centred(product));
  }

  /** By Gram and Schmidt's method, which overwrites the arrays. */
  private static boolean explain(double[] target, double[]... columns) {
    double total = Dense.dot(target, target);
    double[] sizes = Arrays.stream(columns).mapToDouble(column -> Dense.dot(column, column)).toArray();
    for (int j = 0; j < columns.length; j++) {
      if (Dense.dot(columns[j], columns[j]) > ROUNDING * ROUNDING * sizes[j]) {
        for (int k = j + 1; k < columns.length; k++) {
          remove(columns[k], columns[j]);
        }
        remove(target, columns[j]);
      }
    }
    return Dense.dot(target, target) <= ROUNDING * total;
  }

  private static void remove(double[] values, double[] direction) {
    double slope = Dense.dot(values, direction) / Dense.dot(direction, direction);
    Arrays.setAll(values, i -> values[i] - slope * direction[i]);
  }

  private static double[] centred(double[] values) {
    double mean = StatUtils.mean(values);
    double[] centred = new double[values.length];
    Arrays.setAll(centred, i -> values[i] - mean);
    return centred;
  }
}

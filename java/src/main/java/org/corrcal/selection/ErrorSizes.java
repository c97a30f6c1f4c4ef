package org.corrcal.selection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * How a squared error's mean varies between records: an assumed pattern times a level, times a factor for each of the
 * few groupings that the audit shows to matter. Factors are shrunk towards 1 by as much as chance could explain them.
 */
final class ErrorSizes {
  private static final int MOST_GROUPINGS = 3;
  /** A group is credited with at least this many rows of average error, since a rare kind may not have shown yet. */
  private static final double LEAST_PRIOR_ROWS = 5;
  /** Standard deviations of chi-squared that are put down to chance, for a suspected grouping and for any other. */
  private static final double SUSPECTED_MARGIN = 0.5;
  private static final double OTHER_MARGIN = 2.5;
  /** Weak evidence is worth acting on a little, but is not reported as a finding. */
  private static final double CLEAR_MARGIN = 4;

  private final IntToDoubleFunction pattern;
  private final List<Factors> found = new ArrayList<>();
  private double level = 1;

  /** The pattern as it stands. */
  ErrorSizes(IntToDoubleFunction pattern) {
    this.pattern = pattern;
  }

  /**
   * Learns from the squared errors of some records. If those sum to no more than {@code trace}, the assumed pattern
   * stands, at that level.
   */
  ErrorSizes(IntToDoubleFunction pattern, int[] records, double[] squares, double trace, List<Grouping> groupings) {
    this(pattern);
    double[] fitted = Arrays.stream(records).mapToDouble(pattern::applyAsDouble).toArray();
    double total = Math.max(Values.sum(squares), trace);
    if (total == 0 || Values.sum(fitted) == 0) {
      level = 0;
      return;
    }
    rescale(fitted, total);
    List<Grouping> unused = new ArrayList<>(groupings);
    while (total > trace && found.size() < MOST_GROUPINGS) {
      double dispersion = dispersion(squares, fitted);
      Factors best = null;
      for (Grouping grouping : unused) {
        Factors factors = new Factors(grouping, records, squares, fitted, dispersion);
        best = factors.evidence > (best == null ? 0 : best.evidence) ? factors : best;
      }
      if (best == null) {
        break;
      }
      found.add(best);
      unused.remove(best.grouping);
      for (int i = 0; i < fitted.length; i++) {
        fitted[i] *= best.of(records[i]);
      }
      rescale(fitted, total);
    }
  }

  double of(int record) {
    double size = level * pattern.applyAsDouble(record);
    for (Factors factors : found) {
      size *= factors.of(record);
    }
    return size;
  }

  boolean dependsOn(Grouping grouping) {
    return found.stream().anyMatch(factors -> factors.grouping == grouping && factors.clear);
  }

  private void rescale(double[] fitted, double total) {
    double factor = total / Values.sum(fitted);
    level *= factor;
    Arrays.setAll(fitted, i -> fitted[i] * factor);
  }

  /** A square's variance over its mean. One gross error makes it large, and so is no evidence by itself. */
  private static double dispersion(double[] squares, double[] fitted) {
    double scatter = 0;
    for (int i = 0; i < squares.length; i++) {
      scatter += (squares[i] - fitted[i]) * (squares[i] - fitted[i]);
    }
    return scatter / Values.sum(fitted);
  }

  /** Each group's observed over its expected squares, by empirical Bayes. */
  private static final class Factors {
    final Grouping grouping;
    /** Chi-squared between the groups, less what chance could give. */
    final double evidence;
    final boolean clear;
    private final double[] values;

    Factors(Grouping grouping, int[] records, double[] squares, double[] fitted, double dispersion) {
      this.grouping = grouping;
      double[] observed = new double[grouping.count];
      double[] expected = new double[grouping.count];
      for (int i = 0; i < records.length; i++) {
        observed[grouping.labels[records[i]]] += squares[i];
        expected[grouping.labels[records[i]]] += fitted[i];
      }
      double total = Values.sum(expected);
      double statistic = 0;
      double exposure = total;
      int freedom = -1;
      for (int group = 0; group < grouping.count; group++) {
        if (expected[group] > 0) {
          statistic += Math.pow(observed[group] - expected[group], 2) / (expected[group] * dispersion);
          exposure -= expected[group] * expected[group] / total;
          freedom++;
        }
      }
      double margin = grouping.suspected ? SUSPECTED_MARGIN : OTHER_MARGIN;
      evidence = freedom > 0 ? statistic - freedom - margin * Math.sqrt(2.0 * freedom) : 0;
      clear = statistic - freedom > CLEAR_MARGIN * Math.sqrt(2.0 * freedom);
      double prior = Math.max(LEAST_PRIOR_ROWS * total / records.length, exposure / evidence);
      values = observed;
      Arrays.setAll(values, group -> (observed[group] + prior) / (expected[group] + prior));
    }

    double of(int record) {
      return values[grouping.labels[record]];
    }
  }
}

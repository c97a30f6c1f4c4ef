package org.corrcal.check.data;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.design.Design;

/** A scale or knots that were taken from the first measure do not suit a second measure in other units. */
public final class BorrowedScale implements Check {
  private static final int LEAST_VALUES = 20;
  /** Error alone seldom widens a measure so much. */
  private static final double LARGE_RATIO = 3;
  /** In mean absolute deviations of the more variable measure. An audit of one tail stays below it. */
  private static final double LARGE_SHIFT = 2;

  @Override
  public void run(CheckedFit fit) {
    // Repeats in other units draw a warning whatever the formula.
    if (!fit.has(Design.Trait.TWO_PHASES) || fit.hasReported("units")) {
      return;
    }
    for (int variable : fit.description.rescaled()) {
      double[] first = Arrays.stream(fit.description.firstAsGiven(variable)).filter(Double::isFinite).toArray();
      double[] second = fit.description.secondAsGiven(variable);
      double wider = Math.max(spread(first), spread(second));
      if (second.length >= LEAST_VALUES && (wider > LARGE_RATIO * Math.min(spread(first), spread(second))
          || Math.abs(StatUtils.mean(first) - StatUtils.mean(second)) > LARGE_SHIFT * wider)) {
        fit.report("borrowed_scale").figure("variable", variable);
      }
    }
  }

  private static double spread(double[] values) {
    double mean = StatUtils.mean(values);
    return StatUtils.mean(Arrays.stream(values).map(value -> Math.abs(value - mean)).toArray());
  }
}

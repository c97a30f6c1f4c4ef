package org.corrcal.check.data;

import org.apache.commons.math3.stat.StatUtils;
import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;

/**
 * Rows that were dropped for a missing first measure. That is harmless unless it depends on the outcome, and needless
 * where an audit has their true values.
 */
public final class LostRows implements Check {
  /** In standard errors. */
  private static final double BEYOND_CHANCE = 3;

  @Override
  public void run(CheckedFit fit) {
    double[] lost = fit.description.lostRows();
    if (lost.length == 0 || lost[0] == 0 || lost[1] == 0) {
      return;
    }
    double[] kept = fit.cohort.firstResponse().values;
    double error = Math.sqrt(StatUtils.variance(kept) * (1 / lost[1] + 1.0 / kept.length));
    if (Math.abs(lost[2] - StatUtils.mean(kept)) > BEYOND_CHANCE * error) {
      fit.report("lost_rows").figure("audited", lost[0]).figure("rows", lost[1]);
    }
  }
}

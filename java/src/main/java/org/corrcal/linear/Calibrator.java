package org.corrcal.linear;

import java.util.List;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Repeats;
import org.corrcal.design.Design;
import org.corrcal.moments.Moments;

/** The paper's first stage: what to expect of the true exposures, and of the outcome's error, given the data. */
public interface Calibrator {
  /** The square matrix that takes a row (1, X*, Z, Y*), averaged over this many measures, to its calibrated row. */
  Matrix map(Moments moments, int measures);

  /** The same for a row of one of the {@link #groups}, whose variables may have different numbers of measures. */
  default Matrix map(Moments moments, Repeats.Group group) {
    return map(moments, group.measures);
  }

  static Calibrator of(Cohort cohort) {
    boolean byRegression = !cohort.design().has(Design.Trait.INDEPENDENT_ERRORS);
    return byRegression && cohort.hasCovariates() ? new RegressionCalibration(cohort)
        : new ProjectionCalibration(cohort);
  }

  /** The cohort, split by number of measures. */
  static List<Repeats.Group> groups(Cohort cohort) {
    return cohort.design().has(Design.Trait.REPEATS) ? cohort.repeats().groups()
        : List.of(new Repeats.Group(1, cohort.everyone()));
  }
}

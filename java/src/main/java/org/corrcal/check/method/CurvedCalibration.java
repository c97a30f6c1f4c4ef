package org.corrcal.check.method;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.design.Design;
import org.corrcal.diagnosis.Approximation;
import org.corrcal.diagnosis.GrowingErrors;
import org.corrcal.diagnosis.SkewedExposure;
import org.corrcal.nonlinear.CalibratedOutcome;

/** Outside a linear model, calibration needs the truth to be a straight line in the reading, with even scatter. */
public final class CurvedCalibration implements Check {
  @Override
  public void run(CheckedFit fit) {
    // A category is skewed too, but its truth is a straight line in its reading.
    if (!(fit.estimator() instanceof CalibratedOutcome) || fit.description.categorical().length > 0
        || fit.layout.exposures.length == 0 || !fit.result().definite || fit.hasReported("differential_error")) {
      return;
    }
    CheckedFit tested = fit.inSurveyClusters();
    int[] uneven = IntStream.range(0, fit.has(Design.Trait.REPEATS) ? fit.layout.exposures.length : 0)
        .filter(j -> !fit.description.isProduct(fit.layout.exposures[j])
            && new GrowingErrors(tested.cohort, tested.moments(), j, fit.slope(j)).flagged).toArray();
    String advice = PoorApproximation.suitsLikelihood(fit) ? "use_likelihood" : "transform_exposure";
    if (uneven.length > 0) {
      fit.report("uneven_error").figure("columns", Arrays.stream(uneven).map(j -> fit.layout.exposures[j]).toArray())
          .phrase("advice", advice);
    } else if (Arrays.stream(fit.layout.exposures).noneMatch(fit.description::isProduct)) {
      CalibratedOutcome estimator = (CalibratedOutcome) fit.estimator();
      SkewedExposure found = new SkewedExposure(fit.cohort, fit.moments(), estimator,
          Approximation.of(fit.cohort, fit.moments(), estimator).variance);
      if (found.flagged) {
        fit.report("skewed_exposure").figure("skewness", Math.abs(found.skewness)).phrase("advice", advice);
      }
    }
  }
}

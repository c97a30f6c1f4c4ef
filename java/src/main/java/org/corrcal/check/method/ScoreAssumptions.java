package org.corrcal.check.method;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.check.Report;
import org.corrcal.core.Indices;
import org.corrcal.design.Design;
import org.corrcal.design.Family;
import org.corrcal.diagnosis.GrowingErrors;
import org.corrcal.nonlinear.ConditionalScore;

/** The conditional score takes errors to be normal and of one size, and counts to be Poisson. */
public final class ScoreAssumptions implements Check {
  private static final double SLIGHT_DISPERSION = 1.1;
  /** In standard errors. */
  private static final double BEYOND_CHANCE = 3;

  @Override
  public void run(CheckedFit fit) {
    if (!(fit.estimator() instanceof ConditionalScore)) {
      return;
    }
    if (fit.has(Design.Trait.REPEATS)) {
      checkGrowth(fit.inSurveyClusters(), fit);
      checkTails(fit);
    }
    if (fit.cohort.family() == Family.POISSON) {
      double[] ratio = ((ConditionalScore) fit.estimator()).dispersion(fit.moments());
      if (ratio[0] - BEYOND_CHANCE * ratio[1] > 1 && ratio[0] > SLIGHT_DISPERSION) {
        fit.report("overdispersion").figure("ratio", ratio[0]);
      }
    }
  }

  private static void checkGrowth(CheckedFit tested, CheckedFit fit) {
    double[] correlations = IntStream.range(0, fit.layout.exposures.length)
        .mapToObj(j -> new GrowingErrors(tested.cohort, tested.moments(), j, fit.slope(j)))
        .mapToDouble(found -> found.flagged ? found.correlation : Double.NaN).toArray();
    reportLargest(fit, "growing_error", correlations).ifPresent(report -> {
      boolean grows = largest(correlations) > 0;
      report.phrase("change", grows ? "grow" : "shrink").phrase("how", grows ? "by_log_or_sqrt" : null);
    });
  }

  private static void checkTails(CheckedFit fit) {
    reportLargest(fit, "heavy_tails", IntStream.range(0, fit.layout.exposures.length)
        .mapToDouble(j -> ErrorTails.heavy(fit.cohort, fit.moments(), j, fit.slope(j))).toArray());
  }

  /** Reports the exposures whose figure is not NaN, if there are any. */
  private static Optional<Report> reportLargest(CheckedFit fit, String code, double[] figures) {
    int[] found = IntStream.range(0, figures.length).filter(j -> !Double.isNaN(figures[j])).toArray();
    return found.length == 0 ? Optional.empty() : Optional.of(fit.report(code)
        .figure("columns", Indices.pick(fit.layout.exposures, found)).figure("largest", largest(figures)));
  }

  private static double largest(double[] figures) {
    return Arrays.stream(figures).reduce(0, (most, next) -> Math.abs(next) > Math.abs(most) ? next : most);
  }
}

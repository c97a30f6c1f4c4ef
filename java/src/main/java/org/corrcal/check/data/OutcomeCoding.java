package org.corrcal.check.data;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.corrcal.algebra.Dense;
import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.core.Quantiles;
import org.corrcal.design.Design;
import org.corrcal.design.Family;
import org.corrcal.design.Response;

/** An event's two measures may mean opposite things by the same codes, and its two times may be in other units. */
public final class OutcomeCoding implements Check {
  /** In standard errors of a correlation. */
  private static final double BEYOND_CHANCE = 3;
  /** Of two times in one unit, the medians are closer than this. */
  private static final double OTHER_UNIT = 3;

  @Override
  public void run(CheckedFit fit) {
    if (fit.cohort.family() == Family.LINEAR || !fit.has(Design.Trait.TRUE_VALUES) || fit.sampling.isExternal()
        || !fit.layout.outcomeHasError) {
      return;
    }
    Response first = fit.cohort.firstResponse().at(fit.sampling.subsetPeople());
    Response truth = fit.cohort.trueResponse();
    if (areOpposite(first.values, truth.values)) {
      fit.report("reversed_outcome").figure("share", 1 - Tallies.shareEqual(first.values, truth.values));
    }
    if (fit.cohort.family().isCox()) {
      double ratio = medianSize(truth.get(Response.Companion.EXIT)) / medianSize(first.get(Response.Companion.EXIT));
      if (Math.abs(Math.log(ratio)) > Math.log(OTHER_UNIT)) {
        fit.report("time_units").figure("ratio", ratio);
      }
    }
  }

  private static boolean areOpposite(double[] first, double[] second) {
    if (!DoubleStream.concat(Arrays.stream(first), Arrays.stream(second)).allMatch(value -> value == 0 || value == 1)) {
      return false;
    }
    int size = first.length;
    double p = Dense.dot(first, first) / size;
    double q = Dense.dot(second, second) / size;
    return (Dense.dot(first, second) / size - p * q) * Math.sqrt(size / (p * (1 - p) * q * (1 - q))) < -BEYOND_CHANCE;
  }

  private static double medianSize(double[] times) {
    return Quantiles.median(Arrays.stream(times).map(Math::abs).toArray(), Dense.filled(times.length, 1));
  }
}

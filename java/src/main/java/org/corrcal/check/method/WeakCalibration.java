package org.corrcal.check.method;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.core.Indices;
import org.corrcal.inference.Fit;

/** A correction that divides by what may be zero. */
public final class WeakCalibration implements Check {
  @Override
  public void run(CheckedFit fit) {
    double[] strengths = fit.result().strengths;
    int[] weak = IntStream.range(0, strengths.length).filter(j -> strengths[j] < Fit.WEAK).toArray();
    if (!fit.result().definite) {
      fit.report("not_positive_definite");
    } else if (weak.length > 0) {
      fit.report("weak").figure("columns", Indices.pick(fit.layout.exposures, weak)).figure("adequate", Fit.WEAK)
          .figure("strength", Arrays.stream(Indices.pick(strengths, weak)).min().orElseThrow());
    }
  }
}

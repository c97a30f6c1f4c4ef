package org.corrcal.check.data;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.design.Design;

/** Two measures in different units, where the method takes them to be alike. */
public final class OtherUnits implements Check {
  @Override
  public void run(CheckedFit fit) {
    // A biomarker may be in other units than the first measure, but not than its own repeats.
    boolean biomarkers = fit.has(Design.Trait.BIOMARKERS);
    if (!biomarkers && fit.regressesOnSubset() && !fit.has(Design.Trait.INDEPENDENT_ERRORS)) {
      return;
    }
    int prone = fit.layout.proneCount();
    double[] flags = UnitCheck.of(fit.cohort);
    int[] flagged = IntStream.range(0, flags.length).filter(i -> flags[i] == 1).toArray();
    if (flagged.length > 0) {
      fit.report(biomarkers ? "biomarker_units" : "units")
          .figure("columns", Arrays.stream(flagged).map(i -> fit.layout.measured[i % prone]).distinct().sorted()
              .toArray())
          .figure("occasions", Arrays.stream(flagged).map(i -> i / prone + 1).distinct().toArray());
    }
  }
}

package org.corrcal.check.variance;

import java.util.stream.IntStream;
import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.design.Design;
import org.corrcal.method.Need;
import org.corrcal.rows.Layer;

/** Some methods rest on the people with a repeat of every exposure's biomarker, however large the subset. */
public final class FewRepeats implements Check {
  @Override
  public void run(CheckedFit fit) {
    if (!fit.has(Design.Trait.BIOMARKERS) || !fit.method.needs().contains(Need.BIOMARKER_REPEATS)
        || fit.layout.exposures.length == 0) {
      return;
    }
    Layer rows = fit.cohort.twoPhase().repeated();
    int[] labels = fit.clusters();
    long clusters = labels == null ? rows.size()
        : IntStream.range(0, rows.size()).map(row -> labels[rows.person(row)]).distinct().count();
    if (rows.size() - fit.size() < SmallSubset.FEW_RESIDUALS) {
      fit.report("few_repeats").phrase("units", "rows").figure("count", rows.size());
    } else if (clusters < Math.min(FewClusters.FEW_IN_SUBSET, rows.size())) {
      fit.report("few_repeats").phrase("units", "clusters").figure("count", clusters);
    }
  }
}

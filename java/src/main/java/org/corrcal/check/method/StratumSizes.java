package org.corrcal.check.method;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.corrcal.algebra.Dense;
import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.core.Indices;
import org.corrcal.core.Quantiles;
import org.corrcal.design.Response;
import org.corrcal.method.Method;
import org.corrcal.method.Need;

/** What a Cox model's strata ask of its calibration, its sampling and its variance. */
public final class StratumSizes implements Check {
  private static final int FEW = 10;
  private static final int SMALL = 5;
  private static final int LARGE = 20;
  private static final double MANY = 0.2;

  @Override
  public void run(CheckedFit fit) {
    if (fit.method.has(Method.Trait.FIRST_MEASURES_ONLY)
        || fit.cohort.firstResponse().get(Response.Companion.STRATUM) == null) {
      return;
    }
    int[] strata = fit.cohort.firstResponse().strata();
    int[] owners = fit.cohort.firstRowsOfPeople();
    int[] people = IntStream.range(0, owners.length).filter(row -> owners[row] == row).toArray();
    if (fit.method.has(Method.Trait.CALIBRATED_VALUES)) {
      checkCalibration(fit, sizes(strata, people));
    }
    boolean validated = fit.method.needs().contains(Need.TRUE_VALUES);
    int[] subset = fit.sampling.subsetPeople();
    // Weights mend a risk set's mean only if it has enough rows, which a matched set has not.
    if (validated && fit.sampling.isUnequal() && median(sizes(strata, subset)) < FEW) {
      fit.report("small_strata").figure("size", median(sizes(strata, subset)));
    }
    // The scores of a small stratum move together, and only a cluster's are summed before squaring.
    double size = median(sizes(strata,
        validated ? Arrays.stream(subset).filter(row -> owners[row] == row).toArray() : people));
    if (size < FEW && !fit.hasVariance("none") && !areNested(strata, fit.clusters())) {
      fit.report("unclustered_strata").figure("size", size).phrase("where", validated ? "in_subset" : null);
    }
  }

  private static void checkCalibration(CheckedFit fit, double[] sizes) {
    if (fit.sampling.isExternal()) {
      fit.report("external_strata");
    }
    // One calibration cannot serve both a stratum of two and one of a hundred.
    if (Arrays.stream(sizes).filter(size -> size > 1 && size < SMALL).count() > MANY * sizes.length
        && Arrays.stream(sizes).filter(size -> size >= LARGE).count() > MANY * sizes.length) {
      fit.report("uneven_strata").figure("small", SMALL).figure("large", LARGE);
    }
  }

  /** For each of these rows, how many of them are in its stratum. */
  private static double[] sizes(int[] strata, int[] rows) {
    int[] counts = new int[Indices.count(strata)];
    Arrays.stream(rows).forEach(row -> counts[strata[row]]++);
    return Arrays.stream(rows).mapToDouble(row -> counts[strata[row]]).toArray();
  }

  private static double median(double[] sizes) {
    return sizes.length == 0 ? Double.NaN : Quantiles.median(sizes, Dense.filled(sizes.length, 1));
  }

  private static boolean areNested(int[] strata, int[] clusters) {
    return clusters != null && Arrays.stream(Indices.groups(strata))
        .allMatch(rows -> Arrays.stream(rows).allMatch(row -> clusters[row] == clusters[rows[0]]));
  }
}

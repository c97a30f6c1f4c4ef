package org.corrcal.check.data;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.core.Streams;
import org.corrcal.method.Need;

/**
 * An external study's people are taken to be others than the cohort's. Its rows may match the cohort's by chance, as
 * often as the cohort's match one another.
 */
public final class SharedRows implements Check {
  /** A share of the external study too small to change a standard error. */
  private static final double SLIGHT = 0.02;
  /** In standard deviations of the count, and then in rows. */
  private static final double BEYOND_CHANCE = 4;
  private static final double FEW = 3;

  @Override
  public void run(CheckedFit fit) {
    if (!fit.sampling.isExternal()) {
      return;
    }
    boolean outcome = Need.OUTCOME.isMet(fit.cohort);
    int[] columns = IntStream.range(1, fit.layout.first.length - (outcome ? 0 : 1)).filter(fit.cohort::subsetHas)
        .toArray();
    long[] ours = keys(Arrays.stream(columns).mapToObj(fit.cohort::recorded), fit.sampling.cohortSize());
    long[] theirs = keys(Arrays.stream(columns).mapToObj(fit.cohort::subsetRecorded),
        fit.sampling.subsetPeople().length);
    long found = Arrays.stream(theirs).filter(key -> Arrays.binarySearch(ours, key) >= 0).count();
    double chance = IntStream.range(0, ours.length)
        .filter(i -> i > 0 && ours[i] == ours[i - 1] || i + 1 < ours.length && ours[i] == ours[i + 1]).count()
        / (double) ours.length;
    double spread = Math.sqrt(chance * (1 - chance) * theirs.length * (1 + 2.0 * theirs.length / ours.length));
    if (found > (chance + SLIGHT) * theirs.length + BEYOND_CHANCE * spread + FEW) {
      fit.report("overlap").figure("shared", found).figure("rows", theirs.length);
    }
  }

  /** A hash of each row, in ascending order. Tallies are rounded, to see through a trip to a text file. */
  private static long[] keys(Stream<double[]> columns, int rows) {
    long[] keys = new long[rows];
    columns.forEach(column -> Arrays.setAll(keys, i -> Streams.derive(keys[i], Double.hashCode(rounded(column[i])))));
    Arrays.sort(keys);
    return keys;
  }

  private static double rounded(double value) {
    double unit = Math.pow(10, Math.floor(Math.log10(Math.abs(value))) - 6);
    return value == 0 ? 0 : Math.rint(value / unit) * unit;
  }
}

package org.corrcal.check.data;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.core.Indices;
import org.corrcal.design.Design;

/**
 * A file that has no blanks may have filled the missing second measures with a code such as -9, or with the first
 * reading. Then everyone seems to be in the subset.
 */
public final class Placeholders implements Check {
  private static final int LEAST_ROWS = 50;
  private static final int LEAST_LISTED = 10;
  private static final double NEARLY_ALL = 0.95;
  private static final int MOST_EXAMINED = 2000;
  private static final double CODED_SHARE = 0.3;
  private static final double COPIED_SHARE = 0.25;
  /** Agreement counts only beyond this many times that of unrelated values. */
  private static final double BEYOND_CHANCE = 10;

  @Override
  public void run(CheckedFit fit) {
    if (!fit.has(Design.Trait.SUBSET) || fit.sampling.isExternal() || fit.description.lacksSecondColumns()) {
      return;
    }
    // An audit may find every record right, but a second noisy reading does not agree to the last digit.
    boolean noisy = !fit.has(Design.Trait.TRUE_VALUES);
    if (noisy && areAllCopies(fit)) {
      fit.report("copied_column");
    }
    int size = fit.sampling.subsetPeople().length;
    if (fit.has(Design.Trait.REPEATS) && fit.description.isJoined() && listsFirstReadings(fit, size)) {
      fit.report("first_repeated");
    }
    boolean suspect = size >= Math.max(LEAST_ROWS, NEARLY_ALL * fit.sampling.cohortSize());
    for (int j = 0; suspect && j < fit.layout.proneCount(); j++) {
      suspect = !fit.layout.isRecorded(fit.layout.measured[j])
          || !findsFiller(fit, j, Tallies.spread(size, MOST_EXAMINED), noisy);
    }
  }

  /** A table of every visit holds the first too, and a reading that repeats itself shows no error. */
  private static boolean listsFirstReadings(CheckedFit fit, int size) {
    int[] people = fit.sampling.subsetPeople();
    long listed = IntStream.range(0, size).filter(i -> IntStream.range(0, fit.cohort.occasionCount())
        .anyMatch(occasion -> IntStream.range(0, fit.layout.proneCount()).allMatch(
            j -> fit.cohort.recorded(fit.layout.measured[j])[people[i]] == fit.cohort.remeasured(j, occasion)[i])))
        .count();
    return fit.cohort.occasionCount() > 1 && size >= LEAST_LISTED && listed > NEARLY_ALL * size;
  }

  private static boolean areAllCopies(CheckedFit fit) {
    int[] people = fit.sampling.subsetPeople();
    for (int j = 0; j < fit.layout.proneCount(); j++) {
      double[] first = fit.cohort.recorded(fit.layout.measured[j]);
      for (int occasion = 0; occasion < fit.cohort.occasionCount(); occasion++) {
        double[] second = fit.cohort.remeasured(j, occasion);
        if (IntStream.range(0, people.length).anyMatch(i -> Math.abs(first[people[i]] - second[i]) > 0)) {
          return false;
        }
      }
    }
    return Tallies.areQuantities(Arrays.stream(fit.layout.measured, 0, fit.layout.proneCount())
        .mapToObj(column -> Indices.pick(fit.cohort.recorded(column), people)).flatMapToDouble(Arrays::stream));
  }

  private static boolean findsFiller(CheckedFit fit, int variable, int[] members, boolean noisy) {
    int column = fit.layout.measured[variable];
    double[] first = Indices.pick(fit.cohort.recorded(column), Indices.pick(fit.sampling.subsetPeople(), members));
    double[] second = Indices.pick(fit.cohort.remeasured(variable, 0), members);
    Map<Double, Integer> counts = new LinkedHashMap<>();
    Arrays.stream(second).filter(value -> !Double.isNaN(value)).forEach(value -> counts.merge(value, 1, Integer::sum));
    double commonest = counts.keySet().stream().max(Comparator.comparing(counts::get)).orElse(Double.NaN);
    double coded = counts.getOrDefault(commonest, 0) / (double) second.length;
    if (coded > CODED_SHARE && Arrays.stream(first).noneMatch(value -> value == commonest)
        && Tallies.areQuantities(Arrays.stream(second))) {
      fit.report("placeholder").phrase("filler", "filled_with_code").figure("column", column)
          .figure("value", commonest).figure("share", coded);
      return true;
    }
    double copied = Tallies.shareEqual(first, second);
    boolean found = noisy && copied < 1
        && copied - BEYOND_CHANCE * Tallies.shareEqual(Tallies.reversed(first), second) > COPIED_SHARE;
    if (found) {
      fit.report("placeholder").phrase("filler", "filled_with_first").figure("column", column).figure("share", copied);
    }
    return found;
  }
}

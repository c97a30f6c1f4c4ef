package org.corrcal.diagnosis;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Substudy;
import org.corrcal.rows.Layer;
import org.corrcal.tails.TrimmingRule;

/**
 * Second measures that look mistyped: far beyond the others, not borne out by the same person's first measure, and
 * unlike nearly anything in the cohort. A real extreme shows in both measures, and a first measure that the second
 * corrects is what the subset is for, so neither is a slip.
 */
final class Slips {
  /** Twice as far out as any sound reading. */
  private static final double REMOTE = 4;
  /** The chance that a subset holds a value beyond the cohort's mark merely by being a sample of it. */
  private static final double BY_CHANCE = 0.05;

  private Slips() {}

  /** The people concerned, in ascending order. */
  static int[] of(Cohort cohort) {
    return TrimmingRule.sources(cohort).stream().flatMapToInt(source -> in(cohort, source)).distinct().sorted()
        .toArray();
  }

  private static IntStream in(Cohort cohort, Substudy source) {
    Layer pairs = source.rows;
    double[] second = TrimmingRule.ofSecond(cohort, source).remoteness(pairs);
    double[] first = TrimmingRule.of(cohort, source).remoteness(cohort.everyone());
    Arrays.sort(first);
    int beyond = Math.min(first.length - 1, 1 + (int) (BY_CHANCE * first.length / pairs.size()));
    double limit = Math.max(REMOTE, 2 * first[first.length - 1 - beyond]);
    return IntStream.range(0, second.length).filter(row -> second[row] > limit).map(pairs::person);
  }
}

package org.corrcal.check.data;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.core.Indices;
import org.corrcal.design.Design;

/** A number that stands for no second measure: a code such as -9 in a few rows, or a checkbox's 0 in all the rest. */
public final class MissingCodes implements Check {
  /** -9, 99, 888, 9998 and the like. */
  private static final Pattern CODE = Pattern.compile("-[1789]|-?(9+[6-9]|88+|77+)");
  /** A file may have this many codes beside one another, as for refused, unknown and not asked. */
  private static final int MOST_KINDS = 3;
  /** Gaps, as shares of the range of the other values: for any repeated value, and for one that looks like a code. */
  private static final double FAR = 1;
  private static final double APART = 0.25;
  /** Among other values, a code must be this many times as common as it is in the first measure, or as any other. */
  private static final int SPIKE = 8;
  private static final double NEARLY_ALL = 0.95;
  private static final double FEWER = 0.9;
  private static final double BEYOND_CHANCE = 3;

  @Override
  public void run(CheckedFit fit) {
    if (!fit.has(Design.Trait.SUBSET) || fit.hasReported("placeholder")) {
      return;
    }
    for (int variable = 1; variable <= fit.description.variables(); variable++) {
      if (!hasSuspects(fit.description.secondAsGiven(variable))) {
        continue;
      }
      NavigableMap<Double, Integer> first = Tallies.counts(fit.description.firstAsGiven(variable));
      NavigableMap<Double, Integer> second = Tallies.counts(fit.description.secondAsGiven(variable));
      // A biomarker's values at its limit of detection may be far from the first measure's, and from its others.
      boolean alike = !fit.has(Design.Trait.BIOMARKERS);
      int own = variable;
      Stream.of(outlying(second, first, alike), outlying(second.descendingMap(), first, alike), spike(second, first))
          .flatMap(Optional::stream).findFirst()
          .ifPresent(code -> fit.report("missing_code").figure("variable", own).figure("value", code));
    }
    if (fit.has(Design.Trait.TRUE_VALUES) && !fit.sampling.isExternal() && !fit.description.marksAudited()
        && fit.sampling.subsetPeople().length >= NEARLY_ALL * fit.sampling.cohortSize()) {
      IntStream.range(0, fit.layout.proneCount()).filter(j -> hasUntickedRows(fit, j)).findFirst()
          .ifPresent(j -> fit.report("all_validated").figure("column", fit.layout.measured[j]));
    }
  }

  /** Most measures have neither a number like a code nor a repeated extreme, and need no tally. */
  private static boolean hasSuspects(double[] values) {
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    return Arrays.stream(values).filter(value -> value == range.getMin() || value == range.getMax()).count() > 2
        || Arrays.stream(values).anyMatch(MissingCodes::isCode);
  }

  /** The value at the start of the tally, if it and perhaps the next few stand apart from all the rest. */
  private static Optional<Double> outlying(NavigableMap<Double, Integer> second, NavigableMap<Double, Integer> first,
      boolean alike) {
    for (double value : second.keySet().stream().limit(Math.max(0, Math.min(MOST_KINDS, second.size() - 2)))
        .toArray(Double[]::new)) {
      boolean coded = isCode(value);
      if (first.containsKey(value) || !coded && (!alike || second.get(value) < 3)) {
        break;
      }
      double next = second.higherKey(value);
      double gap = Math.abs(next - value);
      double range = Math.abs(second.lastKey() - next);
      boolean outside = !alike || first.isEmpty() || value < first.firstKey() || value > first.lastKey();
      boolean repeated = second.get(value) > 1 || second.get(second.firstKey()) > 1;
      boolean negative = value < 0 && next >= 0 && second.size() > Tallies.MOST_CODES;
      if (outside && gap > 1 && (gap > FAR * range || coded && repeated && (negative || gap > APART * range))) {
        return Optional.of(second.firstKey());
      }
    }
    return Optional.empty();
  }

  private static Optional<Double> spike(NavigableMap<Double, Integer> second, NavigableMap<Double, Integer> first) {
    double scale = Tallies.total(second) / Math.max(1, Tallies.total(first));
    return second.keySet().stream().filter(value -> second.get(value) >= SPIKE && isCode(value))
        .filter(value -> second.size() > Tallies.MOST_CODES
            && second.get(value) > SPIKE * scale * first.getOrDefault(value, 0)
            && second.entrySet().stream().filter(other -> !isCode(other.getKey()))
                .filter(other -> SPIKE * other.getValue() > second.get(value)).count() <= 2)
        .findFirst();
  }

  private static boolean isCode(double value) {
    return value == Math.rint(value) && CODE.matcher(Long.toString((long) value)).matches();
  }

  /** Whether the commonest true value has taken over many rows that the first measure has as something else. */
  private static boolean hasUntickedRows(CheckedFit fit, int variable) {
    int[] members = Tallies.spread(fit.sampling.subsetPeople().length, 100_000);
    double[] first = Indices.pick(fit.cohort.subsetRecorded(fit.layout.measured[variable]), members);
    double[] truth = Indices.pick(fit.cohort.remeasured(variable, 0), members);
    double usual = Tallies.commonest(Tallies.counts(truth));
    long recorded = Arrays.stream(first).filter(value -> value != usual).count();
    long lost = IntStream.range(0, first.length).filter(i -> first[i] != usual && truth[i] == usual).count();
    long found = IntStream.range(0, first.length).filter(i -> first[i] == usual && truth[i] != usual).count();
    return recorded < first.length && lost - found > (1 - FEWER) * recorded
        && lost - found > BEYOND_CHANCE * Math.sqrt(lost + found);
  }
}

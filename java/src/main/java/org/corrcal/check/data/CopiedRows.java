package org.corrcal.check.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.core.Indices;
import org.corrcal.design.Design;

/** A join that repeats rows makes repeats without error. Readings that are merely rounded also just miss each other. */
public final class CopiedRows implements Check {
  private static final int MOST_EXAMINED = 20_000;
  private static final int MOST_OCCASIONS = 6;
  private static final int LEAST_COPIES = 5;
  /** Copies must be this many times as common as agreement between strangers, and as the nearest misses. */
  private static final double BEYOND_CHANCE = 10;
  private static final double BEYOND_MISSES = 5;
  private static final double SAME_STEP = 1.001;

  @Override
  public void run(CheckedFit fit) {
    if (!fit.description.hasUnorderedRows() || !fit.has(Design.Trait.SUBSET) || fit.has(Design.Trait.TRUE_VALUES)
        || Stream.of("placeholder", "copied_column", "first_repeated").anyMatch(fit::hasReported)) {
      return;
    }
    // A repeated row repeats every variable.
    double share = IntStream.range(0, fit.layout.proneCount()).mapToObj(j -> readings(fit, j))
        .filter(readings -> readings.size() > 1).mapToDouble(CopiedRows::copiedShare).min().orElse(0);
    if (share > 0) {
      fit.report("copied_rows").figure("share", share);
    }
  }

  private static List<double[]> readings(CheckedFit fit, int variable) {
    int[] members = Tallies.spread(fit.sampling.subsetPeople().length, MOST_EXAMINED);
    List<double[]> readings = new ArrayList<>();
    if (fit.has(Design.Trait.REPEATS)) {
      readings.add(Indices.pick(fit.cohort.subsetRecorded(fit.layout.measured[variable]), members));
    }
    for (int occasion = 0; occasion < Math.min(MOST_OCCASIONS, fit.cohort.occasionCount()); occasion++) {
      readings.add(Indices.pick(fit.cohort.remeasured(variable, occasion), members));
    }
    return readings;
  }

  /** The share of a person's pairs of readings that are equal, or 0 if that could be chance. */
  private static double copiedShare(List<double[]> readings) {
    // The commonest value may be a food's zero, or a limit of detection.
    Map<Double, Integer> counts = Tallies.counts(readings.get(0));
    double usual = Tallies.commonest(counts);
    double size = Tallies.total(counts);
    double chance = counts.values().stream().mapToDouble(count -> count * (count - 1.0) / (size * size)).sum();
    DoubleStream.Builder found = DoubleStream.builder();
    for (int later = 1; later < readings.size(); later++) {
      for (double[] earlier : readings.subList(0, later)) {
        double[] next = readings.get(later);
        IntStream.range(0, next.length).filter(i -> next[i] != usual && !Double.isNaN(next[i] + earlier[i]))
            .forEach(i -> found.add(Math.abs(next[i] - earlier[i])));
      }
    }
    double[] changes = found.build().toArray();
    double step = Arrays.stream(changes).filter(change -> change > 0).min().orElse(0);
    double copies = Arrays.stream(changes).filter(change -> change == 0).count();
    double misses = Arrays.stream(changes).filter(change -> change > 0 && change <= SAME_STEP * step).count();
    return copies >= LEAST_COPIES && copies > BEYOND_CHANCE * chance * changes.length
        && copies > BEYOND_MISSES * misses ? copies / changes.length : 0;
  }
}

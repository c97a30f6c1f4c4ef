package org.corrcal.check.method;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.core.Indices;
import org.corrcal.design.Design;
import org.corrcal.design.Response;
import org.corrcal.method.Method;

/** Split follow-up whose people were not named. What is guessed here changes no estimate. */
public final class UnnamedPeople implements Check {
  private static final int LEAST_ROWS = 20;
  private static final double NEARLY_ALL = 0.9;

  @Override
  public void run(CheckedFit fit) {
    Response times = fit.cohort.family().isCox() ? fit.cohort.firstResponse() : null;
    if (times == null || times.get(Response.Companion.ENTRY) == null || fit.description.namesPeople()
        || fit.method.has(Method.Trait.FIRST_MEASURES_ONLY)) {
      return;
    }
    if (fit.cohort.splitsPeopleBetweenStrata()) {
      fit.report("split_sampling_strata");
    }
    if (fit.layout.outcomeHasError && fit.has(Design.Trait.TRUE_VALUES) && !fit.sampling.isExternal()
        && sharesTrueOutcomes(fit)) {
      fit.report("unnamed_people").phrase("harm", "repeated_truth");
    } else if (fit.clusters() == null) {
      if (Double.isInfinite(fit.description.surveyFreedom()) && continueEachOther(times, null)) {
        fit.report("unnamed_people").phrase("harm", "wrong_errors");
      }
    } else if (fit.method.has(Method.Trait.CALIBRATED_VALUES) && fit.cohort.leavesPeopleOut()
        && Arrays.equals(fit.cohort.firstRowsOfPeople(), Indices.range(0, times.values.length))
        && continueEachOther(times, fit.clusters())) {
      fit.report("unnamed_people").phrase("harm", "biased_calibration");
    }
  }

  /** Whether a person's true exit, or their one true event, seems to have been copied to each of their rows. */
  private static boolean sharesTrueOutcomes(CheckedFit fit) {
    int[] subset = fit.sampling.subsetPeople();
    Response truth = fit.cohort.trueResponse();
    double[] exits = truth.get(Response.Companion.EXIT);
    double[] recorded = Indices.pick(fit.cohort.firstResponse().values, subset);
    int[][] people = Arrays.stream(Indices.groups(Indices.pick(fit.cohort.firstRowsOfPeople(), subset)))
        .filter(rows -> rows.length > 1).toArray(int[][]::new);
    ToLongFunction<double[]> recurring = events -> Arrays.stream(people)
        .filter(rows -> Arrays.stream(rows).filter(row -> events[row] > 0).count() > 1).count();
    return Arrays.stream(people).anyMatch(rows -> exits[rows[0]] == exits[rows[1]])
        || recurring.applyAsLong(truth.values) > 1 && recurring.applyAsLong(recorded) == 0;
  }

  /** Whether nearly every late row begins where the one above ended or, given clusters, where one of its own did. */
  private static boolean continueEachOther(Response times, int[] clusters) {
    double[] entries = times.get(Response.Companion.ENTRY);
    double[] exits = times.get(Response.Companion.EXIT);
    int[] strata = times.strata();
    Map<List<Number>, Integer> ends = new HashMap<>();
    for (int row = 0; clusters != null && row < exits.length; row++) {
      ends.merge(List.of(clusters[row], strata[row], exits[row]), 1, Integer::sum);
    }
    double start = Arrays.stream(entries).min().orElseThrow();
    int[] late = IntStream.range(1, entries.length).filter(row -> entries[row] > start).toArray();
    long continuing = Arrays.stream(late).filter(row -> clusters == null ? entries[row] == exits[row - 1]
        : ends.merge(List.of(clusters[row], strata[row], entries[row]), -1, Integer::sum) >= 0).count();
    return late.length >= LEAST_ROWS && continuing > NEARLY_ALL * late.length;
  }
}

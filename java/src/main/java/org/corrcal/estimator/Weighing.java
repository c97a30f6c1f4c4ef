package org.corrcal.estimator;

import java.util.List;
import java.util.stream.Stream;
import org.corrcal.algebra.Dense;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Layer;
import org.corrcal.cohort.Layout;
import org.corrcal.cohort.Moments;
import org.corrcal.cohort.Substudy;
import org.corrcal.core.Indices;
import org.corrcal.tails.RecordWeights;
import org.corrcal.tails.TailAudit;
import org.corrcal.tails.TailRule;

/** Gives the rows of any layer that starts with the first measure their {@link RecordWeights}. */
@FunctionalInterface
public interface Weighing {
  /** Every record is in the bulk. */
  Weighing NONE = rows -> RecordWeights.ofBulk(Dense.filled(rows.size(), 1));

  RecordWeights of(Layer rows);

  /** By all the error-prone columns, as the rows of the {@code sources} show them. */
  static Weighing of(Cohort cohort, List<Substudy> sources, Options options) {
    if (options.tails == TailRule.TRIM || sources.isEmpty()) {
      return trimming(sources.stream().map(source -> Plausibility.of(cohort, source)));
    }
    TailAudit audit = audit(cohort, options.threads);
    return rows -> audit.weights(rows, options.tails);
  }

  /** By the exposures alone, without a look at the outcome. */
  static Weighing ofExposures(Cohort cohort, List<Substudy> sources, Options options) {
    if (options.tails == TailRule.TRIM || sources.isEmpty()) {
      return trimming(sources.stream().map(source -> Plausibility.ofExposures(cohort, source)));
    }
    TailAudit audit = cohort.shared("exposures' tails", TailAudit.class, () -> new TailAudit(cohort,
        new Moments(cohort, options.threads), sources, cohort.layout().measuredExposures(), cohort.layout().exact));
    return rows -> audit.weights(rows, options.tails);
  }

  /** What the subset shows of the cohort's outliers. It is found once for a cohort. */
  static TailAudit audit(Cohort cohort, int threads) {
    Layout layout = cohort.layout();
    return cohort.shared("tails", TailAudit.class, () -> new TailAudit(cohort, new Moments(cohort, threads),
        Plausibility.sources(cohort), Indices.range(0, layout.proneCount()), Plausibility.exactColumns(layout)));
  }

  private static Weighing trimming(Stream<Plausibility> envelopes) {
    return envelopes.<Weighing>map(envelope -> rows -> RecordWeights.ofBulk(envelope.weights(rows)))
        .reduce((first, second) -> rows -> first.of(rows).least(second.of(rows))).orElse(NONE);
  }
}

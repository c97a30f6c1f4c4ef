package org.corrcal.adaptive;

import java.util.List;
import java.util.stream.Stream;
import org.corrcal.algebra.Dense;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Substudy;
import org.corrcal.core.Indices;
import org.corrcal.design.Layout;
import org.corrcal.estimator.Options;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;
import org.corrcal.tails.RecordWeights;
import org.corrcal.tails.TailAudit;
import org.corrcal.tails.TailRule;
import org.corrcal.tails.TrimmingRule;

/** Gives the rows of any layer that starts with the first measure their {@link RecordWeights}. */
@FunctionalInterface
public interface Weighing {
  /** Every record is in the bulk. */
  Weighing NONE = rows -> RecordWeights.ofBulk(Dense.filled(rows.size(), 1));

  RecordWeights of(Layer rows);

  /** By all the error-prone columns, as the rows of the {@code sources} show them. */
  static Weighing of(Cohort cohort, List<Substudy> sources, Options options) {
    if (options.tails == TailRule.TRIM || sources.isEmpty()) {
      return trimming(sources.stream().map(source -> TrimmingRule.of(cohort, source)));
    }
    TailAudit audit = audit(cohort, options.threads);
    return rows -> audit.weights(rows, options.tails);
  }

  /** By the exposures alone, without a look at the outcome. */
  static Weighing ofExposures(Cohort cohort, List<Substudy> sources, Options options) {
    if (options.tails == TailRule.TRIM || sources.isEmpty()) {
      return trimming(sources.stream().map(source -> TrimmingRule.ofExposures(cohort, source)));
    }
    TailAudit audit = cohort.shared("exposures' tails", TailAudit.class, () -> new TailAudit(cohort,
        new Moments(cohort, options.threads), sources, cohort.layout().measuredExposures(), cohort.layout().exact));
    return rows -> audit.weights(rows, options.tails);
  }

  /** What the subset shows of the cohort's outliers. It is found once for a cohort. */
  static TailAudit audit(Cohort cohort, int threads) {
    Layout layout = cohort.layout();
    return cohort.shared("tails", TailAudit.class, () -> new TailAudit(cohort, new Moments(cohort, threads),
        TrimmingRule.sources(cohort), Indices.range(0, layout.proneCount()), TrimmingRule.exactColumns(layout)));
  }

  private static Weighing trimming(Stream<TrimmingRule> envelopes) {
    return envelopes.<Weighing>map(envelope -> rows -> RecordWeights.ofBulk(envelope.weights(rows)))
        .reduce((first, second) -> rows -> first.of(rows).least(second.of(rows))).orElse(NONE);
  }
}

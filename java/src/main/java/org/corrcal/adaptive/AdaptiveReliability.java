package org.corrcal.adaptive;

import java.util.List;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Readings;
import org.corrcal.cohort.Repeats;
import org.corrcal.cohort.Substudy;
import org.corrcal.estimator.DownweightedRecords;
import org.corrcal.estimator.Options;
import org.corrcal.linear.EfficientReliability;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;
import org.corrcal.tails.RecordWeights;
import org.corrcal.tails.TrimmingRule;

/**
 * The efficient estimator, with the implausible part of the single readings replaced by that of the subset's readings.
 * The gross errors in the moments are then the very ones that the repeats take out again.
 */
public final class AdaptiveReliability extends EfficientReliability {
  private final Layer readings;
  /** Null if everyone has a repeat, or if most of those who do have no whole one. */
  private final BulkAndTail split;
  private final Layer doubtedReadings;

  public AdaptiveReliability(Cohort cohort, Options options) {
    super(cohort, options.smallSample);
    Repeats.Group fewest = cohort.repeats().groups().get(0);
    readings = Readings.paired(cohort);
    List<Substudy> sources = TrimmingRule.sources(cohort);
    // Repeats need no prediction, so a real tail counts as the bulk does.
    split = fewest.measures > 1 || sources.isEmpty() ? null : new BulkAndTail(cohort,
        rows -> RecordWeights.ofBulk(Weighing.of(cohort, sources, options).of(rows).trust), null, fewest.layer);
    doubtedReadings = split == null ? null : split.doubted(readings);
  }

  @Override
  public DownweightedRecords downweighted() {
    return split == null ? DownweightedRecords.NONE : split.downweighted;
  }

  @Override
  public double inflation(double subsetSize) {
    return 1;
  }

  @Override
  public Matrix sums(Moments moments, Repeats.Group group) {
    if (group.measures > 1 || split == null) {
      return super.sums(moments, group);
    }
    Matrix doubted = moments.of(doubtedReadings).pick(layout.first, layout.first);
    return moments.of(split.bulk).plus(doubted.over(moments.of(readings).total().over(split.cohortSize(moments))));
  }
}

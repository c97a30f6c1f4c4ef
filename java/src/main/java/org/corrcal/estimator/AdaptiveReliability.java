package org.corrcal.estimator;

import java.util.List;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Layer;
import org.corrcal.cohort.Moments;
import org.corrcal.cohort.Readings;
import org.corrcal.cohort.Repeats;
import org.corrcal.cohort.Substudy;
import org.corrcal.tails.RecordWeights;

/**
 * The efficient estimator, with the implausible part of the single readings replaced by that of the subset's readings.
 * The gross errors in the moments are then the very ones that the repeats take out again.
 */
final class AdaptiveReliability extends EfficientReliability {
  private final Layer readings;
  /** Null if everyone has a repeat, or if most of those who do have no whole one. */
  private final Trust trust;
  private final Layer doubtedReadings;

  AdaptiveReliability(Cohort cohort, Options options) {
    super(cohort, options.smallSample);
    Repeats.Group fewest = cohort.repeats().groups().get(0);
    readings = Readings.paired(cohort);
    List<Substudy> sources = Plausibility.sources(cohort);
    // Repeats need no prediction, so a real tail counts as the bulk does.
    trust = fewest.measures > 1 || sources.isEmpty() ? null : new Trust(cohort,
        rows -> RecordWeights.ofBulk(Weighing.of(cohort, sources, options).of(rows).trust), null, fewest.layer);
    doubtedReadings = trust == null ? null : trust.doubted(readings);
  }

  @Override
  public Doubts doubts() {
    return trust == null ? Doubts.NONE : trust.doubts;
  }

  @Override
  public double inflation(double subsetSize) {
    return 1;
  }

  @Override
  Matrix sums(Moments moments, Repeats.Group group) {
    if (group.measures > 1 || trust == null) {
      return super.sums(moments, group);
    }
    Matrix doubted = moments.of(doubtedReadings).pick(layout.first, layout.first);
    return moments.of(trust.bulk).plus(doubted.over(moments.of(readings).total().over(trust.cohortSize(moments))));
  }
}

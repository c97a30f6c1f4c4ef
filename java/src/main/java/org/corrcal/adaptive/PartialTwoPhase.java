package org.corrcal.adaptive;

import java.util.ArrayList;
import java.util.List;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Substudy;
import org.corrcal.cohort.TwoPhase;
import org.corrcal.core.SmallSample;
import org.corrcal.estimator.DownweightedRecords;
import org.corrcal.estimator.Estimator;
import org.corrcal.estimator.Options;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;
import org.corrcal.tails.TrimmingRule;

/**
 * What the adaptive estimators of a partial subset share: a {@link JointPrediction} from the trusted rows. When every
 * record is trusted they are the efficient estimators.
 */
abstract class PartialTwoPhase extends Estimator {
  final BulkAndTail split;
  /** For each set of columns that were remeasured in the same rows, those rows. */
  final List<Substudy> substudies;
  private final List<Substudy> trusted = new ArrayList<>();
  /** The smallest substudy's effective size, as a share of the subset; zero if the sandwich is not widened. */
  private final double leastShare;

  PartialTwoPhase(Cohort cohort, boolean adaptive, Options options) {
    super(cohort);
    TwoPhase subset = cohort.twoPhase();
    subset.smallest().requireRoomFor(layout.first.length);
    substudies = subset.substudies();
    split = BulkAndTail.ofTwoPhases(cohort, adaptive ? TrimmingRule.sources(cohort) : List.of(), options);
    subset.patterns().forEach(pattern -> trusted.add(new Substudy(pattern.columns, split.bulkOf(pattern.rows))));
    leastShare = adaptive || !options.smallSample ? 0 : leastSize() / cohort.sampling().subsetPeople().length;
  }

  @Override
  public DownweightedRecords downweighted() {
    return split.downweighted.seenIn(thinnest());
  }

  @Override
  public double inflation(double subsetSize) {
    return leastShare > 0 ? SmallSample.inflation(subsetSize * leastShare, layout.first.length, SmallSample.PRODUCT)
        : 1;
  }

  @Override
  public double inflation() {
    return inflation(cohort.sampling().subsetPeople().length);
  }

  /** The fewest rows that stand in for the doubted records. */
  abstract Layer thinnest();

  final JointPrediction predict(Moments moments) {
    return new JointPrediction(layout, trusted, moments);
  }

  /** The effective size of the smallest substudy. */
  final double leastSize() {
    return substudies.stream().mapToDouble(substudy -> substudy.rows.effectiveSize()).min().orElse(0);
  }
}

package org.corrcal.estimator;

import java.util.ArrayList;
import java.util.List;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Layer;
import org.corrcal.cohort.Moments;
import org.corrcal.cohort.Substudy;
import org.corrcal.cohort.TwoPhase;

/**
 * What the adaptive estimators of a partial subset share: a {@link JointPrediction} from the trusted rows. When every
 * record is trusted they are the efficient estimators.
 */
abstract class PartialTwoPhase extends Estimator {
  final Trust trust;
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
    trust = Trust.ofTwoPhases(cohort, adaptive ? Plausibility.sources(cohort) : List.of(), options);
    subset.patterns().forEach(pattern -> trusted.add(new Substudy(pattern.columns, trust.bulkOf(pattern.rows))));
    leastShare = adaptive || !options.smallSample ? 0 : leastSize() / cohort.sampling().subsetPeople().length;
  }

  @Override
  public Doubts doubts() {
    return trust.doubts.seenIn(thinnest());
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

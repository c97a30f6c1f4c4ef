package org.corrcal.diagnosis;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.corrcal.adaptive.Weighing;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Substudy;
import org.corrcal.estimator.Options;
import org.corrcal.method.Need;
import org.corrcal.moments.Moments;
import org.corrcal.moments.Sampling;
import org.corrcal.rows.Layer;
import org.corrcal.tails.TailRule;
import org.corrcal.tails.TrimmingRule;

/**
 * Whether the cohort holds first measures far beyond what the subset shows to be sound, and too few of them have a
 * second measure to say what they are. A method that trusts every record is then ruled by those few.
 */
public final class GrossErrors {
  /** Of the plausible records' spread. Normal errors give about 0.002. */
  private static final double MATERIAL = 0.1;
  /** A variance made of fewer terms than this is too skewed for a normal interval. */
  private static final double ENOUGH_SEEN = 25;
  /** This many of the subset show what is sound as well as more would. */
  private static final int MOST_LEARNT = 2000;

  /** How many of the cohort's records are implausible, and how many of the subset's. */
  public final int inCohort;
  public final int inSubset;
  /** What the implausible records without a second measure add to the spread, as a share of the plausible ones'. */
  public final double excess;
  public final boolean unanswered;

  /** Found once for a cohort. Where variables were remeasured in different rows, it describes the one worst off. */
  public static GrossErrors of(Cohort cohort, Moments moments) {
    return cohort.shared("gross errors", GrossErrors.class, () -> new GrossErrors(cohort, moments));
  }

  private GrossErrors(Cohort cohort, Moments moments) {
    GrossErrors worst = TrimmingRule.sources(cohort).stream().map(source -> new GrossErrors(cohort, moments, source))
        .max(Comparator.comparing((GrossErrors found) -> found.unanswered).thenComparing(found -> found.excess))
        .orElse(null);
    inCohort = worst == null ? 0 : worst.inCohort;
    inSubset = worst == null ? 0 : worst.inSubset;
    excess = worst == null ? 0 : worst.excess;
    unanswered = worst != null && worst.unanswered;
  }

  private GrossErrors(Cohort cohort, Moments moments, Substudy source) {
    Layer subset = source.rows;
    Layer learnt = subset.size() <= MOST_LEARNT ? subset
        : subset.at(IntStream.range(0, MOST_LEARNT).map(i -> (int) ((long) i * subset.size() / MOST_LEARNT)).toArray());
    TrimmingRule plausibility = TrimmingRule.of(cohort, new Substudy(source.columns, learnt));
    // A large study's moments can clear it without another pass over its rows.
    boolean clear = learnt != subset && plausibility.meanRemoteness(moments.of(cohort.everyone()).value())
        < (1 + MATERIAL) * meanPlausiblePart(plausibility.remoteness(learnt), moments.weights(learnt));
    double[] seen = clear ? new double[0] : plausibility.remoteness(subset);
    double[] all = clear ? new double[0] : plausibility.remoteness(cohort.everyone());
    inCohort = (int) Arrays.stream(all).filter(distance -> distance > 1).count();
    inSubset = (int) IntStream.range(0, seen.length).filter(i -> seen[i] > 1).map(subset::person).distinct().count();
    excess = inCohort == 0 ? 0 : excess(all, moments.sharedWeights(cohort.everyone()), moments.sampling());
    unanswered = excess > MATERIAL && isUnanswered(seen, moments.weights(subset));
  }

  /** Whether they are unanswered, and the subset does not show them to be a real tail. */
  public static boolean areAlarming(Cohort cohort, Moments moments, Options options) {
    return of(cohort, moments).unanswered && !areRealTail(cohort, options);
  }

  /** Whether the subset shows the far-out records to be right, but for too few to matter. */
  public static boolean areRealTail(Cohort cohort, Options options) {
    return options.tails == TailRule.AUDIT && cohort.hasCovariates() && Need.OUTCOME.isMet(cohort)
        && Weighing.audit(cohort, options.threads).discountedExcess() < 2 * MATERIAL;
  }

  private static double excess(double[] distances, double[] weights, Sampling sampling) {
    double sum = 0;
    for (int person = 0; person < distances.length; person++) {
      if (distances[person] > 1 && Arrays.binarySearch(sampling.subsetPeople(), person) < 0) {
        sum += weights[person] * implausiblePart(distances[person]);
      }
    }
    return sum / Arrays.stream(weights).sum() / meanPlausiblePart(distances, weights);
  }

  private static double meanPlausiblePart(double[] distances, double[] weights) {
    double sum = 0;
    for (int i = 0; i < distances.length; i++) {
      sum += weights[i] * TrimmingRule.weight(distances[i]) * distances[i];
    }
    return sum / Arrays.stream(weights).sum();
  }

  private static double implausiblePart(double distance) {
    return (1 - TrimmingRule.weight(distance)) * distance;
  }

  /** Frequent, moderate errors, as from rounding, leave a small excess that the subset shows too. They do no harm. */
  private boolean isUnanswered(double[] distances, double[] weights) {
    double[] parts = IntStream.range(0, distances.length).mapToDouble(i -> weights[i] * implausiblePart(distances[i]))
        .toArray();
    double shown = Arrays.stream(parts).sum() / Arrays.stream(weights).sum() / meanPlausiblePart(distances, weights);
    return Support.effectiveCount(parts) < ENOUGH_SEEN && (excess > 2 * MATERIAL || shown < excess / 3);
  }
}

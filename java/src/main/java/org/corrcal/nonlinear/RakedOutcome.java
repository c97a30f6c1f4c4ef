package org.corrcal.nonlinear;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.corrcal.adaptive.MissedOutcomes;
import org.corrcal.adaptive.Weighing;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.corrcal.estimator.DownweightedRecords;
import org.corrcal.estimator.Options;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;
import org.corrcal.rows.Units;
import org.corrcal.tails.TailRule;
import org.corrcal.tails.TrimmingRule;

/**
 * The outcome model on the subset's true values, with weights raked to the cohort's totals of 1 and of the first
 * measure's scores. The adaptive method weights those scores, and the fit that gives them, by their plausibility, and
 * does without any score whose total cannot be reached.
 */
public final class RakedOutcome extends OutcomeEstimator {
  /** A hazard or a rate grows faster than plausibility falls, so below this a record counts for nothing. */
  private static final double LEAST_TRUST = 1.0 / 16;

  private final PlainOutcome naive;
  private final PlainOutcome subset;
  private final double[] givenFactors;
  /** Everyone's plausibility, or null for plain raking. */
  private final double[] trust;
  private final Matrix missed;
  /** Whether the audit found no error and doubts no record. Raking alone would not then give Cox's naive fit. */
  private final boolean confirmed;

  private RakedOutcome(Cohort cohort, double[] givenFactors, double[] trust, boolean audits) {
    super(cohort);
    naive = PlainOutcome.naive(cohort);
    subset = PlainOutcome.subset(cohort);
    this.givenFactors = givenFactors;
    this.trust = trust;
    missed = audits ? new MissedOutcomes(cohort).totals : super.missedTotals();
    confirmed = audits && cohort.isAuditClean() && Arrays.stream(trust).allMatch(weight -> weight == 1);
    int size = subset.model.rows.requireRoomFor(layout.regressors.length + 1).size();
    Fault.require(givenFactors == null || givenFactors.length == size, "Give one raking factor for each subset row.");
  }

  public static RakedOutcome plain(Cohort cohort, double[] givenFactors) {
    return new RakedOutcome(cohort, givenFactors, null, false);
  }

  public static RakedOutcome adaptive(Cohort cohort, Options options) {
    double[] trust = Weighing.of(cohort, TrimmingRule.sources(cohort), options).of(cohort.everyone()).trust;
    Arrays.setAll(trust, person -> Math.max(0, trust[person] - LEAST_TRUST) / (1 - LEAST_TRUST));
    return new RakedOutcome(cohort, null, trust, options.tails != TailRule.TRIM);
  }

  /** The raking step of the fit to these moments. */
  public RakedScores raking(Moments moments) {
    return confirmed ? rake(moments, null) : ((Raked) solution(moments)).raking;
  }

  @Override
  public DownweightedRecords downweighted() {
    if (trust == null) {
      return DownweightedRecords.NONE;
    }
    int[] people = IntStream.range(0, trust.length).filter(person -> trust[person] < 1).toArray();
    return new DownweightedRecords(people, Indices.pick(trust, people));
  }

  @Override
  Matrix missedTotals() {
    return missed;
  }

  @Override
  Units regressorUnits() {
    return confirmed ? naive.regressorUnits() : super.regressorUnits();
  }

  @Override
  Solution fit(Moments moments, Solution whole) {
    if (confirmed) {
      return naive.solution(moments);
    }
    // What defeats the subset's own fit defeats raking too, and is better reported as what it is.
    double[] start = start(whole == null ? subset.solution(moments) : whole);
    RakedScores raking = rake(moments, (Raked) whole);
    double[] factors = givenFactors == null || moments.isReplicate() ? raking.factors() : givenFactors;
    return new Raked(raking, subset.model.rows.reweighted(factors), moments, start);
  }

  private RakedScores rake(Moments moments, Raked whole) {
    if (trust != null) {
      double[] start = whole == null ? start(naive.solution(moments)) : whole.raking.first.coefficients;
      try {
        double[] weights = moments.sharedWeights(naive.model.rows.reweighted(trust));
        return new RakedScores(cohort, moments, naive.model.fit(weights, start, moments.threads()), trust, true);
      } catch (Fault noFitWithoutTheImplausible) {
        return new RakedScores(cohort, moments, ((ModelFit) naive.solution(moments)).fit, null, true);
      }
    }
    return new RakedScores(cohort, moments, ((ModelFit) naive.solution(moments)).fit, null, false);
  }

  private final class Raked extends ModelFit {
    private final RakedScores raking;

    Raked(RakedScores raking, Layer rows, Moments moments, double[] start) {
      super(subset.model, rows, moments, start);
      this.raking = raking;
    }

    @Override
    public Function<Moments, Matrix> score() {
      return total(fit.scores(null));
    }

    @Override
    Function<Moments, Matrix> total(double[][] values) {
      return raking.total(rows, values);
    }
  }
}

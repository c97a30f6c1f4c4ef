package org.corrcal.raking;

import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Fault;
import org.corrcal.estimator.Estimator;
import org.corrcal.linear.SubsetOnly;
import org.corrcal.moments.Moments;

/** The subset estimator, with weights raked to the cohort's totals of 1 and of the influence values. */
public final class Raking extends Estimator {
  private final SubsetOnly subset;
  private final double[] givenFactors;

  public Raking(Cohort cohort, SubsetOnly subset, double[] givenFactors) {
    super(cohort);
    this.subset = subset;
    this.givenFactors = givenFactors;
    int size = cohort.twoPhase().subset().requireRoomFor(layout.regressors.length + 1).size();
    Fault.require(givenFactors == null || givenFactors.length == size, "Give one raking factor for each subset row.");
  }

  @Override
  public Matrix solve(Moments moments) {
    // A column that is constant in the subset also defeats raking, and is better reported as what it is.
    subset.solve(moments);
    RakedSubset raked = new RakedSubset(cohort, moments, naive(moments));
    return subset.solve(moments, raked.sums(moments.isReplicate() ? null : givenFactors));
  }

  @Override
  public Matrix denominator(Moments moments) {
    return subset.denominator(moments);
  }

  @Override
  public Matrix trueCovariance(Moments moments) {
    return subset.trueCovariance(moments);
  }
}

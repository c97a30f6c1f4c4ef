package org.corrcal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.corrcal.core.Fault;

/**
 * Everything measured but the outcome. People are numbered: the cohort, then an external study, then those of weight
 * zero, who are only to be predicted.
 */
public final class Sample {
  public static final int MOST_EXPOSURES = 2;

  final int people;
  final int cohort;
  /** Whether the first measure may be systematically wrong, so that only the second measures are unbiased. */
  final boolean systematic;
  /** Whether the second measure is the truth. */
  final boolean trueValues;
  /** With mean 1 in the cohort. */
  final double[] weights;
  final List<double[]> covariates = new ArrayList<>();
  final List<Readings> exposures = new ArrayList<>();
  /** Of the two exposures' errors, where their variances are known. */
  double knownCorrelation;
  /** A systematic error may depend on so many of the covariates. */
  int biasing;
  int[] groups;
  int groupCount = 1;

  public Sample(double[] weights, int cohort, boolean systematic, boolean trueValues) {
    Fault.require(cohort > 0 && cohort <= weights.length, "The cohort must be among the people.");
    people = weights.length;
    this.cohort = cohort;
    this.systematic = systematic;
    this.trueValues = trueValues;
    this.weights = weights.clone();
    double mean = Arrays.stream(weights, 0, cohort).sum() / cohort;
    for (int i = 0; i < cohort; i++) {
      this.weights[i] /= mean;
    }
    groups = new int[people];
  }

  /** Something exact that the true exposure may depend on. One that the others determine is passed over. */
  public int addCovariate(double[] values, boolean mayBias) {
    Fault.require(!mayBias || biasing == covariates.size(), "Those on which an error may depend must come first.");
    biasing += mayBias ? 1 : 0;
    covariates.add(checked(values));
    return covariates.size() - 1;
  }

  public double[] covariate(int number) {
    return covariates.get(number);
  }

  /** A column for each occasion, with NaN for no reading, and the error's variance for each person or null. */
  public void addExposure(double[][] occasions, double[] knownVariances) {
    Fault.require(exposures.size() < MOST_EXPOSURES, "At most two exposures may have error.");
    checked(occasions[0]);
    exposures.add(new Readings(occasions, knownVariances == null ? null : checked(knownVariances)));
  }

  public void setKnownCorrelation(double correlation) {
    Fault.require(Math.abs(correlation) < 1, "The errors' correlation must be between -1 and 1.");
    knownCorrelation = correlation;
  }

  /** Numbers from 0 for groups whose first measures have errors of different sizes. */
  public void setGroups(int[] numbers) {
    Fault.require(numbers.length == people, "Every person needs a group.");
    groups = numbers;
    groupCount = Arrays.stream(numbers).max().orElse(0) + 1;
  }

  public int people() {
    return people;
  }

  public int dimensions() {
    return exposures.size();
  }

  private double[] checked(double[] values) {
    Fault.require(values.length == people, "A column must have a value for every person.");
    return values;
  }

  boolean isKnown() {
    return exposures.get(0).knownVariances != null;
  }

  boolean hasSecond(int person) {
    return exposures.get(0).counts[person] > 1;
  }

  /** Those with weight for whom the condition holds. */
  int[] where(IntPredicate condition) {
    return IntStream.range(0, people).filter(i -> weights[i] > 0 && condition.test(i)).toArray();
  }
}

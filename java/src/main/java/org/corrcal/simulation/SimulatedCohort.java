package org.corrcal.simulation;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.corrcal.algebra.Dense;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Measurements;
import org.corrcal.core.Flat;
import org.corrcal.core.Indices;
import org.corrcal.core.Streams;
import org.corrcal.design.Design;
import org.corrcal.design.Response;

/** One draw from a scenario. People are independent, so the first n of them are a simple random subset. */
public final class SimulatedCohort {
  private final Scenario scenario;
  private final UniformRandomProvider uniform;
  private final NormalizedGaussianSampler normal;
  private final int bootstrapSeed;
  /** The error-prone columns, among the regressors, the outcome and any survival time. */
  private final int[] prone;
  private final double[] standardResiduals;
  private final double[][] truth;
  private final double[][] observed;
  /** For each occasion, each error-prone column in the subset; NaN where it was not measured. */
  private final double[] second;

  /** The cohort depends on these three alone. Replicates count from 0. */
  public SimulatedCohort(Scenario scenario, long seed, int replicate) {
    this.scenario = scenario;
    uniform = Streams.of(scenario.seed(seed), replicate);
    normal = ZigguratSampler.NormalizedGaussian.of(uniform);
    bootstrapSeed = uniform.nextInt() >>> 1;
    standardResiduals = normals(scenario.rows);
    truth = drawTruth();
    prone = Indices.concat(Indices.range(0, scenario.exposures),
        Indices.range(scenario.regressors(), scenario.isOutcomeProne() ? truth.length : scenario.regressors()));
    observed = truth.clone();
    double[][] first = drawErrorProne(scenario.rows);
    for (int j = 0; j < prone.length; j++) {
      observed[prone[j]] = first[j];
    }
    second = drawSecond();
  }

  /** The observed columns, the true ones, the second measures (n rows), and the bootstrap's seed. */
  public double[] toArray() {
    return Flat.join(Flat.join(observed), Flat.join(truth), second, new double[] {bootstrapSeed});
  }

  int bootstrapSeed() {
    return bootstrapSeed;
  }

  /** The study as its analyst would see it. */
  Cohort observed() {
    int subset = scenario.subsetSizes[0];
    // An error-prone time comes last, and is not one of the engine's columns.
    int times = scenario.hasTimes() && scenario.isOutcomeProne() ? 1 : 0;
    int end = second.length - times * subset;
    Measurements data = measurements(scenario.design, Arrays.copyOf(prone, prone.length - times), observed)
        .subset(Indices.range(0, subset), Arrays.copyOf(second, end));
    return cohort(data, observed, Arrays.copyOfRange(second, end, second.length));
  }

  /** Copies of a column's first measure and any second measures, each with a value or NaN for everyone. */
  double[][] readings(int column) {
    int place = Arrays.binarySearch(prone, column);
    int subset = scenario.subsetSizes[0];
    double[][] readings = new double[place < 0 ? 1 : 1 + scenario.subsetSizes.length][];
    readings[0] = observed[column].clone();
    for (int occasion = 1; occasion < readings.length; occasion++) {
      readings[occasion] = Dense.filled(scenario.rows, Double.NaN);
      System.arraycopy(second, ((occasion - 1) * prone.length + place) * subset, readings[occasion], 0, subset);
    }
    return readings;
  }

  /** The true values, as a study without error. */
  Cohort truth() {
    return cohort(measurements(Design.KNOWN, new int[0], truth).errorCovariance(new double[0]), truth, new double[0]);
  }

  private Measurements measurements(Design design, int[] withError, double[][] columns) {
    Measurements data = new Measurements(design, scenario.rows, withError);
    for (int j = 0; j <= scenario.regressors(); j++) {
      data.addColumns(columns[j]);
    }
    return data;
  }

  private Cohort cohort(Measurements data, double[][] columns, double[] trueTimes) {
    if (scenario.events != null) {
      data.family(scenario.events.family(columns[scenario.regressors()]));
    }
    if (scenario.hasTimes()) {
      data.companion(Response.Companion.EXIT, columns[columns.length - 1], trueTimes);
    }
    return new Cohort(data);
  }

  private double[][] drawTruth() {
    int count = scenario.regressors();
    double[][] columns = new double[count + 1][];
    double[][] independent = new double[count][];
    columns[count] = Dense.filled(scenario.rows, scenario.coefficients[0]);
    addTo(columns[count], scenario.events == null ? scenario.residualSd : 0, standardResiduals);
    for (int j = 0; j < count; j++) {
      independent[j] = normals(scenario.rows);
      columns[j] = Dense.filled(scenario.rows, scenario.means[j]);
      for (int k = 0; k <= j; k++) {
        addTo(columns[j], scenario.sds[j] * scenario.regressorFactor[j][k], independent[k]);
      }
      addTo(columns[count], scenario.coefficients[j + 1], columns[j]);
    }
    if (scenario.events == null) {
      return columns;
    }
    double[][] outcomes = scenario.events.draw(columns[count], uniform);
    double[][] all = Arrays.copyOf(columns, count + outcomes.length);
    System.arraycopy(outcomes, 0, all, count, outcomes.length);
    return all;
  }

  /** One reading of the error-prone instrument, for the first {@code people}. */
  private double[][] drawErrorProne(int people) {
    double[][] readings = drawRandomErrors(people);
    boolean[] spared = spare(readings, people);
    addExtraErrors(readings, people);
    int additive = scenario.events == null ? prone.length : scenario.exposures;
    for (int j = 0; j < prone.length; j++) {
      addTo(readings[j], j < additive ? 1 : 0, truth[prone[j]]);
      for (int i = 0; i < people; i++) {
        readings[j][i] += scenario.bias[j][0];
      }
      for (int k = 0; k <= scenario.regressors(); k++) {
        addTo(readings[j], scenario.bias[j][k + 1], truth[k]);
      }
    }
    if (additive < prone.length) {
      recordEvents(readings, spared);
    }
    return readings;
  }

  /** Turns the errors in the log odds of recording an event, and in the log of a time, into readings. */
  private void recordEvents(double[][] readings, boolean[] spared) {
    double[] outcomes = readings[scenario.exposures];
    double[] times = readings[readings.length - 1];
    for (int i = 0; i < spared.length; i++) {
      double outcome = truth[scenario.regressors()][i];
      outcomes[i] = spared[i] ? outcome : scenario.events.record(outcome, outcomes[i], uniform);
      if (scenario.hasTimes()) {
        times[i] = Events.recordTime(truth[truth.length - 1][i], times[i]);
      }
    }
  }

  /** Linear blends of independent draws, which have the stated SDs and correlations whatever their shape. */
  private double[][] drawRandomErrors(int people) {
    double[][] errors = new double[prone.length][people];
    double[][] independent = new double[prone.length + 1][];
    independent[0] = standardResiduals;
    for (int j = 0; j < prone.length; j++) {
      independent[j + 1] = new double[people];
      for (int i = 0; i < people; i++) {
        independent[j + 1][i] = scenario.shape.draw(uniform, normal);
      }
      for (int k = 0; k <= j + 1; k++) {
        addTo(errors[j], scenario.errorSds[j] * scenario.errorFactor[j + 1][k], independent[k]);
      }
    }
    return errors;
  }

  /** Draws the people who have no random errors, and clears theirs. */
  private boolean[] spare(double[][] errors, int people) {
    boolean[] spared = new boolean[people];
    for (int i = 0; scenario.errorProbability < 1 && i < people; i++) {
      spared[i] = uniform.nextDouble() >= scenario.errorProbability;
      if (spared[i]) {
        for (double[] column : errors) {
          column[i] = 0;
        }
      }
    }
    return spared;
  }

  private void addExtraErrors(double[][] errors, int people) {
    for (int i = 0; scenario.extraProbability * scenario.extraSd > 0 && i < people; i++) {
      if (uniform.nextDouble() < scenario.extraProbability) {
        errors[scenario.exposures][i] += scenario.extraSd * normal.sample();
      }
    }
  }

  private double[] drawSecond() {
    int subset = scenario.subsetSizes[0];
    double[][] columns = new double[scenario.subsetSizes.length * prone.length][];
    int next = 0;
    for (int people : scenario.subsetSizes) {
      for (double[] values : scenario.design.isTwoPhase() ? drawReference(people) : drawErrorProne(people)) {
        columns[next] = Arrays.copyOf(values, subset);
        Arrays.fill(columns[next++], people, subset, Double.NaN);
      }
    }
    return Flat.join(columns);
  }

  /** The truth, plus the biomarker's own error if it has any. */
  private double[][] drawReference(int people) {
    double[][] readings = new double[prone.length][];
    for (int j = 0; j < prone.length; j++) {
      readings[j] = Arrays.copyOf(truth[prone[j]], people);
      addTo(readings[j], scenario.biomarkerSds[j], normals(people));
    }
    return readings;
  }

  private double[] normals(int count) {
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      values[i] = normal.sample();
    }
    return values;
  }

  /** {@code values} may be longer than {@code sums}. */
  private static void addTo(double[] sums, double factor, double[] values) {
    if (factor != 0) {
      for (int i = 0; i < sums.length; i++) {
        sums[i] += factor * values[i];
      }
    }
  }
}

package org.corrcal.simulation;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.corrcal.algebra.Dense;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Design;
import org.corrcal.cohort.Measurements;
import org.corrcal.core.Flat;
import org.corrcal.core.Indices;
import org.corrcal.core.Streams;

/** One draw from a scenario. People are independent, so the first n of them are a simple random subset. */
public final class SimulatedCohort {
  private final Scenario scenario;
  private final UniformRandomProvider uniform;
  private final NormalizedGaussianSampler normal;
  private final int bootstrapSeed;
  /** The error-prone columns, among the regressors and then the outcome. */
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
    int[] exposures = Indices.range(0, scenario.exposures);
    prone = scenario.isOutcomeProne() ? Indices.concat(exposures, scenario.regressors()) : exposures;
    standardResiduals = normals(scenario.rows);
    truth = drawTruth();
    observed = truth.clone();
    double[][] first = drawErrorProne(scenario.rows);
    for (int j = 0; j < prone.length; j++) {
      observed[prone[j]] = first[j];
    }
    second = drawSecond();
  }

  /** The observed regressors and outcome, the true ones, the second measures (n rows), and the bootstrap's seed. */
  public double[] toArray() {
    return Flat.join(Flat.join(observed), Flat.join(truth), second, new double[] {bootstrapSeed});
  }

  int bootstrapSeed() {
    return bootstrapSeed;
  }

  /** The study as its analyst would see it. */
  Cohort observed() {
    return new Cohort(measurements(scenario.design, prone, observed)
        .subset(Indices.range(0, scenario.subsetSizes[0]), second));
  }

  /** The true values, as a study without error. */
  Cohort truth() {
    return new Cohort(measurements(Design.KNOWN, new int[0], truth).errorCovariance(new double[0]));
  }

  private Measurements measurements(Design design, int[] withError, double[][] columns) {
    Measurements data = new Measurements(design, scenario.rows, withError);
    for (double[] column : columns) {
      data.addColumns(column);
    }
    return data;
  }

  private double[][] drawTruth() {
    int count = scenario.regressors();
    double[][] columns = new double[count + 1][];
    double[][] independent = new double[count][];
    columns[count] = Dense.filled(scenario.rows, scenario.coefficients[0]);
    addTo(columns[count], scenario.residualSd, standardResiduals);
    for (int j = 0; j < count; j++) {
      independent[j] = normals(scenario.rows);
      columns[j] = Dense.filled(scenario.rows, scenario.means[j]);
      for (int k = 0; k <= j; k++) {
        addTo(columns[j], scenario.sds[j] * scenario.regressorFactor[j][k], independent[k]);
      }
      addTo(columns[count], scenario.coefficients[j + 1], columns[j]);
    }
    return columns;
  }

  /** One reading of the error-prone instrument, for the first {@code people}. */
  private double[][] drawErrorProne(int people) {
    double[][] readings = drawRandomErrors(people);
    for (int j = 0; j < prone.length; j++) {
      addTo(readings[j], 1, truth[prone[j]]);
      for (int i = 0; i < people; i++) {
        readings[j][i] += scenario.bias[j][0];
      }
      for (int k = 0; k < truth.length; k++) {
        addTo(readings[j], scenario.bias[j][k + 1], truth[k]);
      }
    }
    return readings;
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
    for (int i = 0; scenario.errorProbability < 1 && i < people; i++) {
      if (uniform.nextDouble() >= scenario.errorProbability) {
        for (double[] column : errors) {
          column[i] = 0;
        }
      }
    }
    for (int i = 0; scenario.extraProbability * scenario.extraSd > 0 && i < people; i++) {
      if (uniform.nextDouble() < scenario.extraProbability) {
        errors[scenario.exposures][i] += scenario.extraSd * normal.sample();
      }
    }
    return errors;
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

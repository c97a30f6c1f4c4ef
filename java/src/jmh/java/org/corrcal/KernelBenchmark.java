package org.corrcal;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Measurements;
import org.corrcal.core.Indices;
import org.corrcal.core.Progress;
import org.corrcal.design.Design;
import org.corrcal.estimator.Estimator;
import org.corrcal.inference.Bootstrap;
import org.corrcal.inference.Fit;
import org.corrcal.inference.Resampler;
import org.corrcal.method.Methods;
import org.corrcal.moments.Moments;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The engine's passes over the rows, on one thread, in nanoseconds a row. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(KernelBenchmark.ROWS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class KernelBenchmark {
  static final int ROWS = 25_000;
  private static final int SUBSET = 500;
  private static final int REPLICATES = 20;

  @Param({"3", "10", "100"})
  public int columns;

  private Cohort cohort;
  private Estimator calibration;
  private Moments moments;
  private Resampler resampler;
  private double[] counts;
  private int replicate;

  @Setup
  public void drawCohort() {
    SplittableRandom random = new SplittableRandom(1);
    double[] values = random.doubles((long) ROWS * columns).toArray();
    double[] truth = new double[SUBSET];
    for (int i = 0; i < SUBSET; i++) {
      truth[i] = values[i] + random.nextDouble();
    }
    cohort = new Cohort(new Measurements(Design.VALIDATION, ROWS, new int[] {0}).addColumns(values)
        .subset(Indices.range(0, SUBSET), truth));
    calibration = new Methods(cohort).named("calibration");
    moments = new Moments(cohort, 1);
    resampler = new Resampler(cohort.sampling());
    counts = new double[ROWS];
  }

  @Benchmark
  public Matrix moments() {
    return new Moments(cohort, 1).of(cohort.everyone());
  }

  @Benchmark
  public Fit sandwich() {
    return new Fit(calibration, moments, true);
  }

  @Benchmark
  public double[] resample() {
    resampler.draw(1, replicate++, counts);
    return counts;
  }

  @Benchmark
  @OperationsPerInvocation(ROWS * REPLICATES)
  public double[][][] bootstrapReplicate() {
    return Bootstrap.run(cohort, List.of(calibration), REPLICATES, 1, 1, new Progress(REPLICATES));
  }
}

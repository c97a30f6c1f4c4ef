package org.corrcal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import org.corrcal.core.Fault;
import org.junit.jupiter.api.Test;

class JobTest {
  /** Only a guard against hanging. */
  private static final int PATIENCE = 120_000;

  @Test
  void progressReachesOneOnlyWithTheResult() {
    Semaphore stepped = new Semaphore(0);
    Semaphore resume = new Semaphore(0);
    Job job = Job.start(2, progress -> {
      for (int step = 0; step < 2; step++) {
        progress.step();
        stepped.release();
        resume.acquireUninterruptibly();
      }
      return new double[] {42};
    });
    stepped.acquireUninterruptibly();
    assertEquals(0.5, job.await(0));
    resume.release();
    stepped.acquireUninterruptibly();
    assertEquals(Math.nextDown(1.0), job.await(0));
    assertThrows(Fault.class, job::result);
    resume.release();
    assertEquals(1, job.await(PATIENCE));
    assertArrayEquals(new double[] {42}, job.result());
  }

  @Test
  void aFailureIsThrownToWhoeverAsksForTheResult() {
    Fault fault = new Fault("subset", "Too few.");
    Job job = Job.start(1, progress -> {
      throw fault;
    });
    assertEquals(1, job.await(PATIENCE));
    assertSame(fault, assertThrows(Fault.class, job::result));
  }

  @Test
  void closingABootstrapStopsItAndLeavesTheStudyUsable() {
    try (RandomStudy study = new RandomStudy("validation", 20_000, 1, 2)) {
      double[] before = Engine.fit(study.handle, "raking", true);
      int handle = Engine.startBootstrap(study.handle, new String[] {"raking"}, 1_000_000, 1);
      Job job = Handles.get(handle, Job.class);
      Engine.close(handle);
      assertEquals(1, job.await(PATIENCE));
      assertThrows(CancellationException.class, job::result);
      assertThrows(Fault.class, () -> Engine.await(handle, 0));
      assertArrayEquals(before, Engine.fit(study.handle, "raking", true));
    }
  }

  @Test
  void eachReplicateIsARefitToItsResample() {
    String[] methods = {"calibration", "raking"};
    int replicates = 30;
    try (RandomStudy study = new RandomStudy("biomarker", 300, 1, 3)) {
      int job = Engine.startBootstrap(study.handle, methods, replicates, 5);
      assertEquals(1, Engine.await(job, PATIENCE));
      double[] draws = Engine.result(job);
      Engine.close(job);
      for (int b = 0; b < replicates; b++) {
        double[] expected = Engine.refit(study.handle, methods, Engine.resample(study.handle, 5, b));
        for (int j = 0; j < expected.length; j++) {
          assertEquals(0, expected[j] - draws[j * replicates + b]);
        }
      }
    }
  }

  @Test
  void resamplesAreMultinomial() {
    int rows = 20;
    int replicates = 20_000;
    double[] totals = new double[rows];
    double absences = 0;
    try (RandomStudy study = new RandomStudy("validation", rows, 1, 1)) {
      for (int b = 0; b < replicates; b++) {
        double[] counts = Engine.resample(study.handle, 1, b);
        for (int i = 0; i < rows; i++) {
          totals[i] += counts[i];
          absences += counts[i] == 0 ? 1 : 0;
        }
      }
    }
    // Two patterns of ten: a count has mean 1 and variance 0.9. The limits are four standard errors.
    for (double total : totals) {
      assertEquals(1, total / replicates, 4 * Math.sqrt(0.9 / replicates));
    }
    assertEquals(Math.pow(0.9, 10), absences / rows / replicates, 4 * Math.sqrt(0.25 / rows / replicates));
  }
}

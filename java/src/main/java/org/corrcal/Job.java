package org.corrcal;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.corrcal.core.Fault;
import org.corrcal.core.Progress;
import org.corrcal.core.Workers;

/** Long work on a background thread, so that the caller can show progress and be interrupted. */
final class Job {
  private final Progress progress;
  private final CountDownLatch finished = new CountDownLatch(1);
  private double[] result;
  private Throwable failure;

  private Job(long steps) {
    progress = new Progress(steps);
  }

  static Job start(long steps, Function<Progress, double[]> work) {
    Job job = new Job(steps);
    Workers.background(() -> {
      try {
        job.result = work.apply(job.progress);
      } catch (RuntimeException | Error e) {
        job.failure = e;
      } finally {
        job.finished.countDown();
      }
    });
    return job;
  }

  /** Waits at most this long, and returns the fraction done: 1 only when the result is ready. */
  double await(int millis) {
    try {
      if (finished.await(millis, TimeUnit.MILLISECONDS)) {
        return 1;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return Math.min(progress.fraction(), Math.nextDown(1.0));
  }

  double[] result() {
    Fault.require(finished.getCount() == 0, "The job has not finished.");
    if (failure != null) {
      throw Workers.unchecked(failure);
    }
    return result;
  }

  /** Finished work is left alone, since what it built may still be asked for more. */
  void cancel() {
    if (finished.getCount() > 0) {
      progress.cancel();
    }
  }
}

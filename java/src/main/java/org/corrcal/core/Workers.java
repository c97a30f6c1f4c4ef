package org.corrcal.core;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

/** Runs numbered tasks on daemon threads. Each task writes only its own result, so order cannot matter. */
public final class Workers {
  /** One piece of work. {@code worker}, below the thread count, lets a task reuse that thread's scratch space. */
  @FunctionalInterface
  public interface Task {
    void run(int index, int worker);
  }

  private Workers() {}

  /** Runs tasks 0 to count - 1, the caller taking part. The first failure stops the rest and is rethrown. */
  public static void forEach(int count, int threads, Task task) {
    int helpers = Math.min(threads, count) - 1;
    if (helpers <= 0) {
      for (int index = 0; index < count; index++) {
        task.run(index, 0);
      }
      return;
    }
    AtomicInteger next = new AtomicInteger();
    AtomicReference<Throwable> failure = new AtomicReference<>();
    CountDownLatch finished = new CountDownLatch(helpers);
    for (int helper = 1; helper <= helpers; helper++) {
      int worker = helper;
      background(() -> {
        drain(next, count, task, worker, failure);
        finished.countDown();
      });
    }
    drain(next, count, task, 0, failure);
    try {
      finished.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      failure.compareAndSet(null, new IllegalStateException("Interrupted while waiting for workers.", e));
    }
    if (failure.get() != null) {
      throw unchecked(failure.get());
    }
  }

  public static void background(Runnable work) {
    Pool.THREADS.execute(work);
  }

  /** A failure from another thread, ready to throw on this one. Errors are thrown as they are. */
  public static RuntimeException unchecked(Throwable failure) {
    if (failure instanceof Error) {
      throw (Error) failure;
    }
    return failure instanceof RuntimeException ? (RuntimeException) failure : new IllegalStateException(failure);
  }

  private static void drain(AtomicInteger next, int count, Task task, int worker, AtomicReference<Throwable> failure) {
    try {
      for (int index = next.getAndIncrement(); index < count && failure.get() == null; index = next.getAndIncrement()) {
        task.run(index, worker);
      }
    } catch (RuntimeException | Error e) {
      failure.compareAndSet(null, e);
    }
  }

  /** Loaded on first use, so that a small fit starts no thread. */
  private static final class Pool {
    static final ExecutorService THREADS = Executors.newCachedThreadPool(work -> {
      Thread thread = new Thread(work, "corrcal-worker");
      thread.setDaemon(true);
      return thread;
    });
  }
}

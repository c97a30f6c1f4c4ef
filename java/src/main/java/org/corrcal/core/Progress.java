package org.corrcal.core;

import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;

/** The link between long work and whoever watches it: steps done one way, a request to stop the other. */
public final class Progress {
  private final AtomicLong done = new AtomicLong();
  private final long steps;
  private volatile boolean cancelled;

  public Progress(long steps) {
    this.steps = steps;
  }

  public void step() {
    done.incrementAndGet();
    checkCancelled();
  }

  /** Throws {@link CancellationException} once {@link #cancel} has been called. */
  public void checkCancelled() {
    if (cancelled) {
      throw new CancellationException();
    }
  }

  public void cancel() {
    cancelled = true;
  }

  public double fraction() {
    return steps == 0 ? 1 : (double) done.get() / steps;
  }
}

package org.corrcal.estimator;

import org.corrcal.core.Fault;
import org.corrcal.tails.TailRule;

/** The choices that a user makes once for every method. */
public final class Options {
  public static final Options DEFAULTS = new Options(true, TailRule.AUDIT, 1);

  /** Whether "efficient" and "adaptive" make their small-sample corrections. */
  public final boolean smallSample;
  public final TailRule tails;
  public final int threads;

  public Options(boolean smallSample, TailRule tails, int threads) {
    Fault.require(threads >= 1, "There must be at least one thread.");
    this.smallSample = smallSample;
    this.tails = tails;
    this.threads = threads;
  }

  public Options with(TailRule rule) {
    return new Options(smallSample, rule, threads);
  }

  public Options withoutSmallSample() {
    return new Options(false, tails, threads);
  }
}

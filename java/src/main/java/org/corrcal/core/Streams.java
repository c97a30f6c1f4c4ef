package org.corrcal.core;

import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/** Random streams that depend on a seed and an index alone, never on the thread that uses them. */
public final class Streams {
  private Streams() {}

  public static XoShiRo256PlusPlus of(long seed, long index) {
    SplitMix64 mixer = new SplitMix64(derive(seed, index));
    return new XoShiRo256PlusPlus(mixer.nextLong(), mixer.nextLong(), mixer.nextLong(), mixer.nextLong());
  }

  /** A seed for nested work, such as the bootstrap inside one simulated study. */
  public static long derive(long seed, long index) {
    return new SplitMix64(new SplitMix64(seed).nextLong() + index).nextLong();
  }
}

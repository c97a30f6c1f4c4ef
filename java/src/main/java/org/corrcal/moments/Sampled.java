package org.corrcal.moments;

/** A study whose layers can be summed. */
public interface Sampled {
  Sampling sampling();
}

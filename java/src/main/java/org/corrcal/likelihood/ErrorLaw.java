package org.corrcal.likelihood;

/** How a reading scatters about the truth. Under each its mean is the truth. */
public enum ErrorLaw {
  NORMAL,
  /** Additive, with the tails of t on 5 degrees of freedom. */
  STUDENT,
  /** Multiplicative. The working scale is then the logarithm. */
  LOGNORMAL;

  double toWorking(double value) {
    return this == LOGNORMAL ? Math.log(Math.max(value, 0)) : value;
  }

  double fromWorking(double working) {
    return this == LOGNORMAL ? Math.exp(working) : working;
  }
}

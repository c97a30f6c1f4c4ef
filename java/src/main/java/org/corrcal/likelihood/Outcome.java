package org.corrcal.likelihood;

import org.corrcal.core.Fault;
import org.corrcal.likelihood.mixture.Baseline;

/** The outcome and what goes with it. Each array has a value for every person of the {@link Sample}. */
public final class Outcome {
  /** The outcome models, with a Cox model's rule for ties. */
  public enum Kind { LINEAR, LOGISTIC, POISSON, EFRON, BRESLOW }

  final Kind kind;
  final Readings readings;
  double[] offset;
  /** A linear outcome's error, where it is known: its covariance with each exposure's, and then its variance. */
  double[] knownError;
  private double[] entry;
  private double[] exit;
  private int[] strata;

  /** Only a linear outcome may have second measures, on the exposures' occasions and NaN where there is none. */
  public Outcome(Kind kind, double[][] occasions) {
    Fault.require(kind == Kind.LINEAR || occasions.length == 1, "Only a linear outcome may have error.");
    this.kind = kind;
    readings = new Readings(occasions, null);
  }

  public void setOffset(double[] values) {
    offset = values;
  }

  public void setKnownError(double[] covariances) {
    knownError = covariances;
  }

  /** For the cohort alone. {@code entries} may be null, and strata count from 0. */
  public void setTimes(double[] entries, double[] exits, int[] numbers) {
    Fault.require(numbers.length == exits.length && (entries == null || entries.length == exits.length),
        "Times and strata must have one length.");
    entry = entries;
    exit = exits;
    strata = numbers;
  }

  /** Whether only its mean is modelled: see {@link MeanEquations}. */
  boolean byMean() {
    return kind == Kind.LINEAR || kind == Kind.POISSON;
  }

  boolean isSurvival() {
    return kind == Kind.EFRON || kind == Kind.BRESLOW;
  }

  /** Null unless it is a survival time. */
  Baseline baseline(double[] weights) {
    return isSurvival() ? new Baseline(entry, exit, readings.occasions[0], strata, weights, kind == Kind.EFRON) : null;
  }
}

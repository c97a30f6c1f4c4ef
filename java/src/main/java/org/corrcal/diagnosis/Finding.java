package org.corrcal.diagnosis;

import java.util.function.DoubleUnaryOperator;
import org.corrcal.core.Distributions;

/** One line of a diagnosis: a quantity, how sure we are of it, and whether it is a reason for distrust. */
public final class Finding {
  /** The bridge reports these by position, so new ones go last. */
  public enum Kind {
    ATTENUATION, NOT_DEFINITE, ERROR_VARIANCE, DIFFERENCE_VARIANCE, ERROR_CORRELATION, SYSTEMATIC_ERROR,
    SUBSET_MEAN, SUBSET_SPREAD, DRIFT, AGREEMENT, RECORD
  }

  /** The chance that sound data raise any red flag of one kind. */
  static final double FALSE_ALARM = 0.01;

  private final Kind kind;
  private final int subject;
  private final int other;
  private double estimate = Double.NaN;
  private double lower = Double.NaN;
  private double upper = Double.NaN;
  private double statistic = Double.NaN;
  private double probability = Double.NaN;
  private boolean flagged;

  /** {@code subject} and {@code other} are columns of the first measure, except that a record's subject is its row. */
  Finding(Kind kind, int subject, int other) {
    this.kind = kind;
    this.subject = subject;
    this.other = other;
  }

  Finding estimate(double value) {
    estimate = value;
    return this;
  }

  /** An estimate with its Wald interval and test of zero, both made on one scale and reported on another. */
  Finding wald(double value, double standardError, double level, DoubleUnaryOperator reported) {
    double margin = Distributions.normalCritical(level) * standardError;
    estimate = reported.applyAsDouble(value);
    lower = reported.applyAsDouble(value - margin);
    upper = reported.applyAsDouble(value + margin);
    double z = value / standardError;
    return test(z, standardError > 0 ? Distributions.chiSquareTail(z * z, 1) : Double.NaN);
  }

  Finding test(double value, double tail) {
    statistic = value;
    probability = tail;
    return this;
  }

  Finding flag(boolean raised) {
    flagged = raised;
    return this;
  }

  /** Raises the flag if the finding matters and is beyond chance among this many like it. */
  Finding flagIfSignificant(boolean matters, int comparisons) {
    return flag(matters && probability < FALSE_ALARM / comparisons);
  }

  public int subject() {
    return subject;
  }

  public int other() {
    return other;
  }

  public boolean isFlagged() {
    return flagged;
  }

  /** Whether it is beyond chance, taken by itself. */
  public boolean isSignificant() {
    return probability < FALSE_ALARM;
  }

  /** Kind, subject, other, estimate, lower and upper limit, statistic, p-value, and 1 if flagged. */
  public double[] toArray() {
    return new double[] {
      kind.ordinal(), subject, other, estimate, lower, upper, statistic, probability, flagged ? 1 : 0
    };
  }
}

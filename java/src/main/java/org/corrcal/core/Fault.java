package org.corrcal.core;

/** A fault of the data or of the request, in a form the caller can translate into column names. */
public final class Fault extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String code;
  private final String stage;
  private final int[] columns;

  public Fault(String code, String message) {
    this(code, "", new int[0], message);
  }

  public Fault(String code, String stage, int[] columns, String message) {
    // No stack trace: failed replicates are routine in a bootstrap or a simulation.
    super(message, null, false, false);
    this.code = code;
    this.stage = stage;
    this.columns = columns.clone();
  }

  /** Throws an "argument" fault unless the condition holds. */
  public static void require(boolean condition, String message) {
    if (!condition) {
      throw new Fault("argument", message);
    }
  }

  /** The kind of fault, such as "collinear" or "subset". */
  public String code() {
    return code;
  }

  /** The rows in which it arose: "cohort", "subset", "repeats", or "" when that does not apply. */
  public String stage() {
    return stage;
  }

  /**
   * The columns concerned, the culprit first. 0 is the intercept; then come the regressors, the outcome, the second
   * measures of the exposures and the second measure of the outcome.
   */
  public int[] columns() {
    return columns.clone();
  }
}

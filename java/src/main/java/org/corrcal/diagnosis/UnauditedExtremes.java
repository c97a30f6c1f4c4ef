package org.corrcal.diagnosis;

import java.util.Optional;
import org.corrcal.adaptive.Weighing;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Fault;
import org.corrcal.estimator.Estimator;
import org.corrcal.estimator.Options;
import org.corrcal.method.Methods;
import org.corrcal.moments.Moments;
import org.corrcal.tails.TailAudit;
import org.corrcal.tails.TailRule;
import org.corrcal.tails.TrimmingRule;

/**
 * Far-out records that no audited one is like. No method can tell whether they are right, so it matters how far the
 * adaptive estimate would move under the opposite verdict.
 */
public final class UnauditedExtremes {
  /** In standard errors: half of a 95% interval's half-width. */
  private static final double MATTERS = 1;
  /** Records that add less to the bulk's spread are not worth a second fit. */
  private static final double NEGLIGIBLE = 0.03;

  /** The records, in ascending order. */
  public final int[] people;
  /** Whether the fit takes them to be right. */
  public final boolean believed;
  /** The coefficient that would move most, and its estimate under the opposite verdict. */
  public final int coefficient;
  public final double alternative;

  private UnauditedExtremes(TailAudit audit, int coefficient, double alternative) {
    people = audit.unjudged();
    believed = audit.believesUnjudged();
    this.coefficient = coefficient;
    this.alternative = alternative;
  }

  /** Empty unless there are such records, and they matter. {@code adaptive} is the estimator under these options. */
  public static Optional<UnauditedExtremes> find(Cohort cohort, Moments moments, Options options, Estimator adaptive) {
    if (options.tails != TailRule.AUDIT || TrimmingRule.sources(cohort).isEmpty()) {
      return Optional.empty();
    }
    TailAudit audit = Weighing.audit(adaptive.cohort, options.threads);
    if (audit.unjudgedExcess() < NEGLIGIBLE || audit.unjudged().length == 0) {
      return Optional.empty();
    }
    try {
      Estimator opposite = new Methods(cohort, options.with(TailRule.OPPOSITE), null).named("adaptive");
      Shift shift = new Shift(adaptive, opposite, moments);
      return shift.size > MATTERS ? Optional.of(new UnauditedExtremes(audit, shift.coefficient, shift.other))
          : Optional.empty();
    } catch (Fault noFitWithThem) {
      return Optional.of(new UnauditedExtremes(audit, adaptive.mainCoefficients()[0], Double.NaN));
    }
  }
}

package org.corrcal.design;

import java.util.Arrays;
import java.util.Locale;
import org.corrcal.core.Fault;

/** The kind of outcome model. */
public enum Family {
  LINEAR,
  LOGISTIC,
  POISSON,
  /** A log-linear mean, with nothing assumed of the outcome's distribution. */
  QUASI_POISSON,
  /** Cox's model, by the rule for tied times. */
  EFRON,
  BRESLOW;

  /** The family with this name in lower case. */
  public static Family named(String name) {
    return Arrays.stream(values()).filter(family -> family.name().toLowerCase(Locale.ROOT).equals(name)).findFirst()
        .orElseThrow(() -> new Fault("argument", "Unknown family \"" + name + "\"."));
  }

  public boolean isCox() {
    return this == EFRON || this == BRESLOW;
  }
}

package org.corrcal.tails;

import java.util.Arrays;
import java.util.Locale;
import org.corrcal.core.Fault;

/** What the adaptive method makes of first measures that lie far out. */
public enum TailRule {
  /** They count as far as the subset shows such records to be right. */
  AUDIT,
  /** The same, with the opposite verdict on those that the subset cannot speak for. */
  OPPOSITE,
  /** They are discounted if they lie beyond the subset's own sound records. It is biased on a real long tail. */
  TRIM;

  /** The rule with this name in lower case. */
  public static TailRule named(String name) {
    return Arrays.stream(values()).filter(rule -> rule.name().toLowerCase(Locale.ROOT).equals(name)).findFirst()
        .orElseThrow(() -> new Fault("argument", "Unknown rule for tails \"" + name + "\"."));
  }
}

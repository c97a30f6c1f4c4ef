package org.corrcal.check;

import java.util.Arrays;
import org.corrcal.core.Fault;

/** Looks for one way in which a fit could mislead. It keeps no state. */
public interface Check {
  /** When a check runs. */
  enum Stage {
    /** Once for the data, before any method is fitted. */
    DATA,
    /** Before a method is fitted. What it finds is a refusal. */
    NEEDS,
    /** For any method that uses second measures. It needs no estimate. */
    SUBSET,
    /** Once a method has its estimate. */
    ESTIMATE,
    /** For a diagnosis, which shows the figures whether or not they are alarming. */
    REPORT;

    /** The stage with this name in lower case. */
    public static Stage named(String name) {
      return Arrays.stream(values()).filter(stage -> stage.name().equalsIgnoreCase(name)).findFirst()
          .orElseThrow(() -> new Fault("argument", "Unknown stage \"" + name + "\"."));
    }
  }

  /** Calls {@link CheckedFit#report} for each thing that it finds. */
  void run(CheckedFit fit);
}

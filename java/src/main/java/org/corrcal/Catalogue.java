package org.corrcal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.corrcal.design.Design;
import org.corrcal.diagnosis.Finding;
import org.corrcal.inference.Fit;
import org.corrcal.method.Assumption;
import org.corrcal.method.Method;

/** The bridge to what the engine declares and its callers must also know. */
public final class Catalogue {
  private Catalogue() {}

  /**
   * Lines of "field: item; item", with a blank line between records. The first record has the threshold of a weak
   * calibration and the kinds of finding, in order. Then comes one for each {@link Design}, and one for each
   * {@link Method}.
   */
  public static String[] lines() {
    List<String> lines = new ArrayList<>();
    add(lines, "weak_strength", List.of(Fit.WEAK));
    add(lines, "finding_kinds", List.of(Finding.Kind.values()));
    for (Design design : Design.values()) {
      lines.add("");
      add(lines, "design", List.of(design));
      add(lines, "label", List.of(design.label()));
      add(lines, "second_measure", design.secondMeasure().isEmpty() ? List.of() : List.of(design.secondMeasure()));
      add(lines, "default_method", List.of(design.defaultMethod()));
      add(lines, "traits", design.traits());
    }
    for (Method method : Method.values()) {
      lines.add("");
      add(lines, "method", List.of(method));
      add(lines, "label", List.of(method.label()));
      add(lines, "models", method.models());
      add(lines, "traits", method.traits());
      add(lines, "needs", method.needs());
      add(lines, "variance", List.of(method.variance()));
      add(lines, "intervals", method.intervals());
      for (Assumption assumption : Assumption.values()) {
        add(lines, text(assumption), method.designsAssuming(assumption));
      }
    }
    return lines.toArray(new String[0]);
  }

  private static void add(List<String> lines, String field, List<?> items) {
    if (!items.isEmpty()) {
      lines.add(field + ": " + items.stream().map(Catalogue::text).collect(Collectors.joining("; ")));
    }
  }

  private static String text(Object item) {
    return item instanceof Enum<?> ? item.toString().toLowerCase(Locale.ROOT) : item.toString();
  }
}

package org.corrcal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.corrcal.core.Fault;

/** Something that a check found: a code, which the caller words, and the named figures for that wording. */
public final class Report {
  final String code;
  private final List<String> cells = new ArrayList<>();

  Report(String code) {
    this.code = code;
    phrase("code", code);
  }

  public Report figure(String name, double... values) {
    return add(name, "number", Arrays.stream(values).mapToObj(Double::toString).collect(Collectors.joining(" ")));
  }

  /** Counts, or columns numbered as in {@link org.corrcal.design.Layout#first}. */
  public Report figure(String name, int[] values) {
    return figure(name, Arrays.stream(values).asDoubleStream().toArray());
  }

  /** The code of a part of the wording, such as the advice. Null leaves that part out. */
  public Report phrase(String name, String code) {
    return code == null ? this : add(name, "text", code);
  }

  /** Why the check could not be made. */
  public Report fault(Fault fault) {
    return add("fault", "text", fault.code()).add("message", "text", fault.getMessage())
        .add("stage", "text", fault.stage()).figure("columns", fault.columns());
  }

  /** A name, a type ("number" or "text") and a value for the code and then for each figure. */
  public List<String> cells() {
    return cells;
  }

  private Report add(String name, String type, String value) {
    cells.addAll(List.of(name, type, value));
    return this;
  }
}

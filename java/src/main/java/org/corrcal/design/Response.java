package org.corrcal.design;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import org.corrcal.core.Indices;

/** The outcomes of some rows, unstandardised, and the columns that go with them. The arrays are read-only. */
public final class Response {
  /** A column that belongs to an outcome model without being a regressor. Strata are numbered from 0. */
  public enum Companion { OFFSET, EXIT, ENTRY, STRATUM }

  /** The outcome, or for Cox's model 1 if the row ends in an event. */
  public final double[] values;
  private final Map<Companion, double[]> companions;

  public Response(double[] values, Map<Companion, double[]> companions) {
    this.values = values;
    this.companions = companions;
  }

  /** Null if the model has no such column. */
  public double[] get(Companion companion) {
    return companions.get(companion);
  }

  /** Each row's stratum; all are 0 if the model has none. */
  public int[] strata() {
    double[] labels = get(Companion.STRATUM);
    return labels == null ? new int[values.length] : Arrays.stream(labels).mapToInt(label -> (int) label).toArray();
  }

  public double offset(int row) {
    double[] offsets = get(Companion.OFFSET);
    return offsets == null ? 0 : offsets[row];
  }

  public Response at(int[] rows) {
    Map<Companion, double[]> picked = new EnumMap<>(Companion.class);
    companions.forEach((companion, column) -> picked.put(companion, Indices.pick(column, rows)));
    return new Response(Indices.pick(values, rows), picked);
  }

  /** These rows with other outcomes, and other values of some companions. */
  public Response corrected(double[] outcomes, Map<Companion, double[]> others) {
    Map<Companion, double[]> merged = new EnumMap<>(companions);
    merged.putAll(others);
    return new Response(outcomes, merged);
  }
}

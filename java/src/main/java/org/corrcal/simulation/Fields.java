package org.corrcal.simulation;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.corrcal.algebra.Dense;
import org.corrcal.core.Fault;

/** Reads the fields of a JSON object by type and range. Every fault names the field. Null counts as absent. */
final class Fields {
  private static final int LONGEST_QUOTE = 40;

  /** What a number may be. The outer limits keep squares of squares finite. */
  enum Range {
    ANY("a number between -1e30 and 1e30", -1e30, 1e30),
    POSITIVE("a positive number, between 1e-30 and 1e30", 1e-30, 1e30),
    SPREAD("zero or a positive number, at most 1e30", 0, 1e30),
    PROBABILITY("a probability, between 0 and 1", 0, 1),
    CORRELATION("a correlation, between -1 and 1", -1, 1);

    private final String wanted;
    private final double least;
    private final double most;

    Range(String wanted, double least, double most) {
      this.wanted = wanted;
      this.least = least;
      this.most = most;
    }
  }

  private final JsonObject object;
  private final String prefix;

  Fields(JsonObject object, String prefix) {
    this.object = object;
    this.prefix = prefix;
  }

  static Fault fault(String field, String problem) {
    return new Fault("scenario", "`" + field + "` " + problem + ".");
  }

  /** Refuses any other key, so that a misspelt one is not ignored. */
  Fields allowing(Collection<String> known) {
    for (String key : object.keySet()) {
      if (!known.contains(key)) {
        throw fault(prefix + key, "is not one of the names allowed there: " + String.join(", ", known));
      }
    }
    return this;
  }

  boolean has(String field) {
    return object.has(field) && !object.get(field).isJsonNull();
  }

  /** Whether it is one number, other than zero. */
  boolean isNonzero(String field) {
    return has(field) && isNumber(get(field)) && get(field).getAsDouble() != 0;
  }

  List<String> keys() {
    return new ArrayList<>(object.keySet());
  }

  /** A nested object, which is empty if absent. */
  Fields object(String field, String wanted) {
    if (has(field) && !get(field).isJsonObject()) {
      throw wrong(field, wanted, get(field));
    }
    return new Fields(has(field) ? get(field).getAsJsonObject() : new JsonObject(), prefix + field + ".");
  }

  String text(String field) {
    JsonElement value = get(field);
    if (!value.isJsonPrimitive() || !value.getAsJsonPrimitive().isString() || value.getAsString().isEmpty()) {
      throw wrong(field, "one string that is not empty", value);
    }
    return value.getAsString();
  }

  String choice(String field, String... choices) {
    if (!List.of(choices).contains(text(field))) {
      throw wrong(field, "one of \"" + String.join("\", \"", choices) + "\"", get(field));
    }
    return text(field);
  }

  boolean flag(String field) {
    JsonElement value = get(field);
    if (!value.isJsonPrimitive() || !value.getAsJsonPrimitive().isBoolean()) {
      throw wrong(field, "true or false", value);
    }
    return value.getAsBoolean();
  }

  double number(String field, Range range) {
    return number(field, get(field), range);
  }

  int count(String field, int least, int most) {
    return count(field, get(field), least, most);
  }

  /** Counts that never rise, the first at most {@code most}; none if absent. */
  int[] fallingCounts(String field, int most) {
    List<JsonElement> values = elements(field);
    int[] counts = new int[values.size()];
    for (int i = 0; i < counts.length; i++) {
      counts[i] = count(field, values.get(i), 1, i == 0 ? most : counts[i - 1]);
    }
    return counts;
  }

  /** One number or several; none if absent. */
  double[] numbers(String field, Range range) {
    return elements(field).stream().mapToDouble(value -> number(field, value, range)).toArray();
  }

  /** A number for each name, from one number for all, an array in their order, or an object with those names. */
  double[] each(String field, List<String> names, Range range) {
    if (get(field).isJsonObject()) {
      Fields named = object(field, "").allowing(names);
      return names.stream().mapToDouble(name -> named.number(name, range)).toArray();
    }
    double[] values = numbers(field, range);
    if (values.length != 1 && values.length != names.size()) {
      throw wrong(field, "one number, or one for each of (" + String.join(", ", names) + ")", get(field));
    }
    return values.length == 1 ? Dense.filled(names.size(), values[0]) : values;
  }

  /** A correlation matrix, from one number for all pairs or an array of rows. */
  double[][] correlations(String field, List<String> names) {
    int size = names.size();
    JsonElement value = get(field);
    String wanted = "one number, or a symmetric matrix with ones on its diagonal and a row for each of ("
        + String.join(", ", names) + ")";
    boolean common = value.isJsonPrimitive();
    if (!common && !hasLength(value, size)) {
      throw wrong(field, wanted, value);
    }
    double shared = common ? number(field, Range.CORRELATION) : 0;
    double[][] matrix = new double[size][size];
    for (int i = 0; i < size; i++) {
      JsonElement row = common ? null : value.getAsJsonArray().get(i);
      if (!common && !hasLength(row, size)) {
        throw wrong(field, wanted, value);
      }
      for (int j = 0; j < size; j++) {
        matrix[i][j] = common ? i == j ? 1 : shared : number(field, row.getAsJsonArray().get(j), Range.CORRELATION);
        if (j <= i && Math.abs(matrix[i][j] - (i == j ? 1 : matrix[j][i])) > 1e-12) {
          throw wrong(field, wanted, value);
        }
      }
    }
    return matrix;
  }

  private JsonElement get(String field) {
    if (!has(field)) {
      throw fault(prefix + field, "is missing");
    }
    return object.get(field);
  }

  private List<JsonElement> elements(String field) {
    if (!has(field)) {
      return List.of();
    }
    return get(field).isJsonArray() ? get(field).getAsJsonArray().asList() : List.of(get(field));
  }

  private double number(String field, JsonElement value, Range range) {
    if (!isNumber(value) || value.getAsDouble() < range.least || value.getAsDouble() > range.most) {
      throw wrong(field, range.wanted, value);
    }
    return value.getAsDouble();
  }

  private int count(String field, JsonElement value, int least, int most) {
    if (!isNumber(value) || value.getAsDouble() % 1 != 0 || value.getAsDouble() < least || value.getAsDouble() > most) {
      throw wrong(field, "one whole number from " + least + " to " + most, value);
    }
    return value.getAsInt();
  }

  private Fault wrong(String field, String wanted, JsonElement value) {
    String shown = value.toString();
    return fault(prefix + field, "must be " + wanted + ", not "
        + (shown.length() > LONGEST_QUOTE ? shown.substring(0, LONGEST_QUOTE) + ".." : shown));
  }

  private static boolean isNumber(JsonElement value) {
    return value.isJsonPrimitive() && value.getAsJsonPrimitive().isNumber();
  }

  private static boolean hasLength(JsonElement value, int length) {
    return value instanceof JsonArray && ((JsonArray) value).size() == length;
  }
}

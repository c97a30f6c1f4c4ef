package org.corrcal.simulation;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.corrcal.core.Fault;

/** Strict JSON in, and a flat form out for callers that have no parser. */
final class Json {
  private static final Pattern PLACE = Pattern.compile("line \\d+ column \\d+");
  private static final int DEEPEST = 8;

  private Json() {}

  /** Unlike Gson's own tree, this refuses a field given twice instead of keeping the last. */
  static JsonObject parse(String text) {
    JsonReader reader = new JsonReader(new StringReader(text));
    reader.setStrictness(Strictness.STRICT);
    reader.setNestingLimit(DEEPEST);
    try {
      JsonElement root = read(reader);
      // Throws if anything follows.
      reader.peek();
      if (!root.isJsonObject()) {
        throw new Fault("scenario", "The text must be one JSON object, in braces.");
      }
      return root.getAsJsonObject();
    } catch (IOException | NumberFormatException e) {
      Matcher place = PLACE.matcher(reader.toString());
      String path = reader.getPath().replaceAll("^\\$\\.?|\\.$", "");
      throw new Fault("scenario", "The text is not valid JSON" + (place.find() ? " at " + place.group() : "")
          + (path.isEmpty() ? "" : ", near `" + path + "`") + ".");
    }
  }

  /**
   * Three strings for each node, parents first: its key, its type, and its value. The value of an "object" or "array"
   * is its number of children, and a "number" is in hexadecimal, which loses nothing.
   */
  static String[] flatten(JsonElement root) {
    List<String> nodes = new ArrayList<>();
    flatten("", root, nodes);
    return nodes.toArray(new String[0]);
  }

  private static void flatten(String key, JsonElement node, List<String> into) {
    into.add(key);
    if (node.isJsonObject()) {
      into.addAll(List.of("object", Integer.toString(node.getAsJsonObject().size())));
      node.getAsJsonObject().entrySet().forEach(entry -> flatten(entry.getKey(), entry.getValue(), into));
    } else if (node.isJsonArray()) {
      into.addAll(List.of("array", Integer.toString(node.getAsJsonArray().size())));
      node.getAsJsonArray().forEach(child -> flatten("", child, into));
    } else if (node.isJsonNull()) {
      into.addAll(List.of("null", ""));
    } else if (node.getAsJsonPrimitive().isNumber()) {
      into.addAll(List.of("number", Double.toHexString(node.getAsDouble())));
    } else {
      into.addAll(List.of(node.getAsJsonPrimitive().isBoolean() ? "boolean" : "string", node.getAsString()));
    }
  }

  private static JsonElement read(JsonReader reader) throws IOException {
    switch (reader.peek()) {
      case BEGIN_OBJECT:
        return readObject(reader);
      case BEGIN_ARRAY:
        JsonArray array = new JsonArray();
        reader.beginArray();
        while (reader.hasNext()) {
          array.add(read(reader));
        }
        reader.endArray();
        return array;
      case NUMBER:
        double value = reader.nextDouble();
        // So that 400 is written back as 400, not 400.0.
        return value == (int) value ? new JsonPrimitive((int) value) : new JsonPrimitive(value);
      case BOOLEAN:
        return new JsonPrimitive(reader.nextBoolean());
      case NULL:
        reader.nextNull();
        return JsonNull.INSTANCE;
      default:
        return new JsonPrimitive(reader.nextString());
    }
  }

  private static JsonObject readObject(JsonReader reader) throws IOException {
    JsonObject object = new JsonObject();
    reader.beginObject();
    while (reader.hasNext()) {
      String key = reader.nextName();
      if (object.has(key)) {
        throw Fields.fault(reader.getPath().substring(2), "is given twice");
      }
      object.add(key, read(reader));
    }
    reader.endObject();
    return object;
  }
}

package org.corrcal.simulation;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.List;

/** The versioned file that holds one or more scenarios. */
public final class ScenarioFile {
  /** Raise this when a field is added or changes its meaning, and convert older files in {@link #read}. */
  private static final int VERSION = 2;
  private static final String FORMAT = "corrcal-scenarios";

  private ScenarioFile() {}

  /** The file's text, from each scenario's JSON. Linear scenarios alone make format 1, which every release reads. */
  public static String write(String[] scenarios) {
    JsonArray list = new JsonArray();
    int version = 1;
    for (String scenario : scenarios) {
      JsonObject fields = Json.parse(scenario);
      if (Scenario.parse(scenario).events == null) {
        Events.FIELDS.forEach(fields::remove);
      } else {
        version = VERSION;
      }
      list.add(fields);
    }
    JsonObject file = new JsonObject();
    file.addProperty("format", FORMAT);
    file.addProperty("format_version", version);
    file.add("scenarios", list);
    return new GsonBuilder().serializeNulls().setPrettyPrinting().disableHtmlEscaping().create().toJson(file);
  }

  /** The array of scenarios, each with the shared fields filled in but not yet checked, by {@link Json#flatten}. */
  public static String[] read(String text) {
    JsonObject file = Json.parse(text);
    Fields fields = new Fields(file, "");
    fields.choice("format", FORMAT);
    int version = fields.count("format_version", 1, Integer.MAX_VALUE);
    if (version > VERSION) {
      throw Fields.fault("format_version", "is " + version + ", and this corrcal reads up to " + VERSION
          + ". Update the package");
    }
    fields.allowing(List.of("format", "format_version", "description", "shared", "scenarios"));
    List<String> shared = fields.object("shared", "an object of fields").allowing(Scenario.FIELDS).keys();
    JsonElement listed = file.get("scenarios");
    if (listed == null || !listed.isJsonArray() || listed.getAsJsonArray().isEmpty()
        || !listed.getAsJsonArray().asList().stream().allMatch(JsonElement::isJsonObject)) {
      throw Fields.fault("scenarios", "must be an array of one or more objects");
    }
    for (JsonElement scenario : listed.getAsJsonArray()) {
      for (String field : shared) {
        scenario.getAsJsonObject().asMap().putIfAbsent(field, file.getAsJsonObject("shared").get(field));
      }
    }
    return Json.flatten(listed);
  }
}

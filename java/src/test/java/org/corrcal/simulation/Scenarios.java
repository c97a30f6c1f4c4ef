package org.corrcal.simulation;

import com.google.gson.JsonObject;

/** Scenarios for tests. Single quotes stand for double ones. */
final class Scenarios {
  private static final String BASE = "{'design': 'reliability', 'N': 100, 'n': 40, 'beta_x': {'x': 1},"
      + " 'beta_z': {'z': -1}, 'intercept': 2, 'residual_sd': 1, 'mean': 0, 'sd': 1, 'cor': 0.5, 'error_sd_x': 0.5,"
      + " 'error_sd_y': 1, 'error_cor': 0.25, 'errors': 'normal', 'error_prob': 1, 'extra_prob_y': 0, 'extra_sd_y': 0,"
      + " 'residual_cor_x': 0, 'residual_cor_y': 0, 'biomarker_sd_x': 0, 'biomarker_sd_y': 0, 'independent': false,"
      + " 'outcome': 'y'}";

  private Scenarios() {}

  static String json(String changes) {
    JsonObject fields = Json.parse(BASE.replace('\'', '"'));
    fields.asMap().putAll(Json.parse(("{" + changes + "}").replace('\'', '"')).asMap());
    return fields.toString();
  }

  static Scenario with(String changes) {
    return Scenario.parse(json(changes));
  }
}

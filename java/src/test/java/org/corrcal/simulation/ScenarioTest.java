package org.corrcal.simulation;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.corrcal.core.Fault;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioTest {
  @Test
  void everyFieldOfTheWrongTypeIsNamed() {
    for (String field : Scenario.FIELDS) {
      Fault fault = assertThrows(Fault.class, () -> Scenarios.with("'" + field + "': [[true]]"), field);
      assertEquals("scenario", fault.code());
      assertTrue(fault.getMessage().startsWith("`" + field + "` must be"), fault.getMessage());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "[]", "{} {}", "{\"N\": NaN}", "{N: 1}", "{\"N\": 1,}", "{\"N\": 1, \"N\": 1}"})
  void textThatIsNotOneStrictObjectIsRefused(String text) {
    assertEquals("scenario", assertThrows(Fault.class, () -> Json.parse(text)).code());
  }

  @Test
  void perfectlyCorrelatedErrorsAreAllowedButNotWithDifferentTiesToTheResidual() {
    assertArrayEquals(new double[] {0, -1, 0}, Scenarios.with("'error_cor': -1").errorFactor[2]);
    assertThrows(Fault.class, () -> Scenarios.with("'error_cor': 1, 'residual_cor_x': 0.1"));
  }

  @Test
  void theOutcomeIsProneWhenItHasErrorOfAnyKind() {
    assertFalse(Scenarios.with("'error_sd_y': 0").isOutcomeProne());
    for (String error : List.of("'bias': {'y': {'z': 1}}", "'extra_prob_y': 0.1, 'extra_sd_y': 1", "'beta_x': null",
        "'design': 'biomarker', 'biomarker_sd_y': 1")) {
      assertTrue(Scenarios.with("'error_sd_y': 0, " + error).isOutcomeProne(), error);
    }
  }

  @Test
  void theSeedFollowsTheDataAndNotHowTheyAreWrittenOrAnalysed() {
    long seed = Scenarios.with("'design': 'validation'").seed(1);
    assertEquals(seed, Scenarios.with("'design': 'validation', 'independent': true, 'name': 'a', 'sd': [1, 1],"
        + " 'beta_x': {'fat': 1}, 'cor': [[1, 0.5], [0.5, 1]]").seed(1));
    assertNotEquals(seed, Scenarios.with("'design': 'validation', 'error_cor': 0.26").seed(1));
    assertNotEquals(seed, Scenarios.with("'design': 'validation'").seed(2));
  }

  @ParameterizedTest
  @ValueSource(strings = {"'errors': 'normal'", "'errors': 'mixture', 'error_shape': [0.1, -2, 3]",
    "'errors': 'lognormal', 'error_shape': 0.5"})
  void eachDensityHasMassOneMeanZeroAndVarianceOne(String shape) {
    double step = 0.001;
    double[] values = IntStream.range(-60_000, 60_000).mapToDouble(i -> i * step).toArray();
    double[] density = Scenarios.with(shape).errorDensity(values);
    double[] moments = IntStream.range(0, 3).mapToDouble(power -> IntStream.range(0, values.length)
        .mapToDouble(i -> step * density[i] * Math.pow(values[i], power)).sum()).toArray();
    assertArrayEquals(new double[] {1, 0, 1}, moments, 1e-6);
  }

  @Test
  void aWrittenFileReadsBackExactly() {
    String scenario = Scenarios.json("'intercept': 0.1234567890123456789e-7");
    assertArrayEquals(Json.flatten(Json.parse("{\"a\": [" + scenario + "]}").get("a")),
        ScenarioFile.read(ScenarioFile.write(new String[] {scenario})));
  }
}

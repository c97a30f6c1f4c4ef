package org.corrcal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.corrcal.algebra.Dense;
import org.corrcal.core.Flat;
import org.junit.jupiter.api.Test;

/** The analytic influence values against finite differences of the estimates, for every design and method. */
class InfluenceTest {
  private static final int ROWS = 160;
  private static final int K = RandomStudy.COEFFICIENTS;
  private static final double STEP = 1e-4;
  /** With repeats, "efficient" holds its estimated weighting fixed, so its influence is not the full derivative. */
  private static final Map<String, List<String>> METHODS = Map.of(
      "reliability", List.of("calibration", "moments", "naive", "predict:calibration"),
      "validation", List.of("calibration", "moments", "efficient", "subset", "raking", "predict:raking"),
      "validation_independent", List.of("calibration", "predict:calibration"),
      "biomarker", List.of("calibration", "efficient", "subset", "subset_naive", "raking", "predict:efficient"),
      "known", List.of("calibration", "predict:calibration"));

  @Property(tries = 12, seed = "1", edgeCases = EdgeCasesMode.NONE)
  void influenceIsTheDerivativeByTheLogWeight(@ForAll long seed, @ForAll boolean stratified) {
    METHODS.forEach((design, methods) -> {
      try (RandomStudy study = new RandomStudy(design, ROWS, seed, 1)) {
        if (stratified && !design.equals("reliability") && !design.equals("known")) {
          Engine.setStrata(study.handle, IntStream.range(0, ROWS).map(i -> i % 3).toArray());
        }
        methods.forEach(method -> assertDerivatives(study, design, method));
      }
    });
  }

  @Property(tries = 6, seed = "1", edgeCases = EdgeCasesMode.NONE)
  void soItIsWhenVariablesAreRemeasuredInDifferentRows(@ForAll long seed) {
    METHODS.forEach((design, methods) -> {
      try (RandomStudy study = new RandomStudy(design, ROWS, seed, 1, true)) {
        methods.stream().filter(method -> method.endsWith("calibration") || method.equals("moments"))
            .forEach(method -> assertDerivatives(study, design, method));
      }
    });
  }

  @Property(tries = 6, seed = "1", edgeCases = EdgeCasesMode.NONE)
  void partialEstimatorsAreTheUsualOnesWhenNoRowIsPartial(@ForAll long seed) {
    for (String design : List.of("reliability", "validation", "validation_independent", "biomarker")) {
      try (RandomStudy whole = new RandomStudy(design, ROWS, seed, 1);
          RandomStudy partial = new RandomStudy(design, ROWS, seed, 1)) {
        Engine.setPartial(partial.handle);
        for (String method : List.of("calibration", design.equals("biomarker") ? "naive" : "moments", "efficient",
            "adaptive")) {
          assertArrayEquals(Engine.fit(whole.handle, method, true), Engine.fit(partial.handle, method, true), 1e-7,
              design + method);
        }
      }
    }
  }

  @Property(tries = 5, seed = "1", edgeCases = EdgeCasesMode.NONE)
  void influenceSumsToZeroAndItsCrossProductIsTheSandwich(@ForAll long seed) {
    // Enough rows for several blocks.
    int rows = 3000;
    METHODS.forEach((design, methods) -> {
      try (RandomStudy study = new RandomStudy(design, rows, seed, 2)) {
        for (String method : methods) {
          double[][] influence = Flat.split(Engine.influence(study.handle, method), rows);
          double[] fit = Engine.fit(study.handle, method, true);
          for (int i = 0; i < K; i++) {
            assertEquals(0, Arrays.stream(influence[i]).sum(), 1e-9, design + method);
            for (int j = 0; j < K; j++) {
              assertEquals(Dense.dot(influence[i], influence[j]), fit[2 * K + i * K + j], 1e-12, design + method);
            }
          }
        }
      }
    });
  }

  @Test
  void aLargeStudyHasTheSameBitsOnAnyNumberOfThreads() {
    for (String design : METHODS.keySet()) {
      try (RandomStudy one = new RandomStudy(design, 60_000, 1, 1);
          RandomStudy many = new RandomStudy(design, 60_000, 1, 7)) {
        assertArrayEquals(Engine.fit(one.handle, "calibration", true), Engine.fit(many.handle, "calibration", true));
        assertArrayEquals(Engine.influence(one.handle, "calibration"), Engine.influence(many.handle, "calibration"));
      }
    }
  }

  private static void assertDerivatives(RandomStudy study, String design, String method) {
    double[] influence = Engine.influence(study.handle, method);
    // People with no, one and two further measures.
    for (int person : new int[] {0, 1, 2, 77, ROWS - 2}) {
      double[] above = nudged(study, method, person, STEP);
      double[] below = nudged(study, method, person, -STEP);
      for (int j = 0; j < K; j++) {
        assertEquals((above[j] - below[j]) / (2 * STEP), influence[j * ROWS + person], 1e-8, design + method);
      }
    }
  }

  private static double[] nudged(RandomStudy study, String method, int person, double change) {
    double[] multipliers = Dense.filled(ROWS, 1);
    multipliers[person] = Math.exp(change);
    return Engine.refit(study.handle, new String[] {method}, multipliers);
  }
}

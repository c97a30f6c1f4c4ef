package org.corrcal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;

/** The jackknife, which downdates moments, against refitting with each cluster's weight set to zero. */
class JackknifeTest {
  private static final int ROWS = 240;
  private static final int CLUSTERS = 15;
  private static final int K = RandomStudy.COEFFICIENTS;
  private static final Map<String, List<String>> METHODS = Map.of(
      "reliability", List.of("calibration", "efficient", "moments", "naive"),
      "validation", List.of("calibration", "moments", "efficient", "subset", "raking", "predict:calibration"),
      "validation_independent", List.of("calibration"),
      "biomarker", List.of("calibration", "efficient", "subset", "raking"),
      "known", List.of("calibration"));

  @Property(tries = 6, seed = "1", edgeCases = EdgeCasesMode.NONE)
  void deletingClustersGivesTheTextbookVariance(@ForAll long seed, @ForAll boolean stratified) {
    METHODS.forEach((design, methods) -> {
      try (RandomStudy study = new RandomStudy(design, ROWS, seed, 2)) {
        Engine.setClusters(study.handle, IntStream.range(0, ROWS).map(i -> i % CLUSTERS).toArray());
        if (stratified && !design.equals("reliability") && !design.equals("known")) {
          Engine.setStrata(study.handle, IntStream.range(0, ROWS).map(i -> i / 80).toArray());
        }
        for (String method : methods) {
          double[] jackknife = jackknife(study, method);
          double[][] refits = IntStream.range(0, CLUSTERS)
              .mapToObj(cluster -> Engine.refit(study.handle, new String[] {method}, without(cluster)))
              .toArray(double[][]::new);
          for (int j = 0; j < K; j++) {
            int coefficient = j;
            double[] estimates = Arrays.stream(refits).mapToDouble(refit -> refit[coefficient]).toArray();
            double expected = (CLUSTERS - 1) * StatUtils.populationVariance(estimates);
            assertEquals(1, jackknife[j * K + j] / expected, 1e-6, design + method);
          }
          assertTrue(jackknife[K * K] >= 3 && jackknife[K * K] <= CLUSTERS - 1);
        }
      }
    });
  }

  @Test
  void aLargeSubsetHasNearlyTheSandwichAndTheSameBitsOnAnyNumberOfThreads() {
    for (String design : List.of("reliability", "validation", "biomarker")) {
      try (RandomStudy one = new RandomStudy(design, 60_000, 1, 1);
          RandomStudy many = new RandomStudy(design, 60_000, 1, 7)) {
        double[] jackknife = jackknife(one, "adaptive");
        assertArrayEquals(jackknife, jackknife(many, "adaptive"));
        assertEquals(1, jackknife[K + 1] / Engine.fit(one.handle, "adaptive", true)[2 * K + K + 1], 0.01, design);
      }
    }
  }

  private static double[] without(int cluster) {
    return IntStream.range(0, ROWS).mapToDouble(i -> i % CLUSTERS == cluster ? 0 : 1).toArray();
  }

  private static double[] jackknife(RandomStudy study, String method) {
    int job = Assurance.startJackknife(study.handle, method, false);
    Engine.await(job, Integer.MAX_VALUE);
    double[] result = Engine.result(job);
    Engine.close(job);
    return result;
  }
}

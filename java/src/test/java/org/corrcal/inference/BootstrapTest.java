package org.corrcal.inference;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.SplittableRandom;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Measurements;
import org.corrcal.core.Indices;
import org.corrcal.core.Progress;
import org.corrcal.design.Design;
import org.corrcal.estimator.Estimator;
import org.corrcal.method.Methods;
import org.junit.jupiter.api.Test;

class BootstrapTest {
  private static final int ROWS = 1500;
  private static final int SUBSET = 100;
  private static final int REPLICATES = 29;

  @Test
  void replicatesInBatchesHaveTheBitsOfReplicatesAlone() {
    Cohort cohort = cohortWithSmallStratum();
    Methods methods = new Methods(cohort);
    List<Estimator> estimators = List.of(methods.named("calibration"), methods.named("raking"));
    Resampler resampler = new Resampler(cohort.sampling());
    double[] counts = new double[ROWS];
    for (int threads : new int[] {1, 5}) {
      double[][][] batched = Bootstrap.run(cohort, estimators, REPLICATES, 7, threads, new Progress(REPLICATES));
      int failed = 0;
      for (int replicate = 0; replicate < REPLICATES; replicate++) {
        resampler.draw(7, replicate, counts);
        double[][] alone = Bootstrap.refit(cohort, estimators, counts, 1);
        failed += Double.isNaN(alone[0][0]) ? 1 : 0;
        for (int e = 0; e < alone.length; e++) {
          for (int j = 0; j < alone[e].length; j++) {
            assertEquals(alone[e][j], batched[e][j][replicate]);
          }
        }
      }
      assertTrue(failed > 0 && failed < REPLICATES, "Some members of a batch fail, and some do not.");
    }
  }

  /** One stratum has a single member in the subset, whom many resamples lack. */
  private static Cohort cohortWithSmallStratum() {
    SplittableRandom random = new SplittableRandom(1);
    double[] values = random.doubles(5L * ROWS).toArray();
    double[] truth = new double[SUBSET];
    int[] strata = new int[ROWS];
    for (int i = 0; i < SUBSET; i++) {
      truth[i] = values[i] + random.nextDouble();
      strata[SUBSET - 1 + i] = 1;
    }
    return new Cohort(new Measurements(Design.VALIDATION, ROWS, new int[] {0}).addColumns(values)
        .subset(Indices.range(0, SUBSET), truth).strata(strata));
  }
}

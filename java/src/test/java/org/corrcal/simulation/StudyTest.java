package org.corrcal.simulation;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.CancellationException;
import org.corrcal.core.Fault;
import org.corrcal.core.Progress;
import org.corrcal.estimator.Options;
import org.junit.jupiter.api.Test;

class StudyTest {
  private static final int MEASURES = 14;

  private static Study study(String changes, String procedures, int replicates) {
    return new Study(Scenarios.with(changes), procedures, new Study.Settings(replicates, 10, 1, 0.95,
        Options.DEFAULTS));
  }

  @Test
  void performanceMatchesACaseWorkedByHand() {
    double none = Double.NaN;
    // The errors are -1, 0 and 4.
    double[][] records = {{1, none, 2, 6}, {1, none, 2, 3}, {1, none, 1, 0}, {0, none, 0, 1}, {2, none, 0, 3}};
    double[] expected = {1, Math.sqrt(7.0 / 3), Math.sqrt(7), 7.0 / 3 / (2 * Math.sqrt(7)), 2, Math.sqrt(1.0 / 3),
      17.0 / 3, Math.sqrt(241.0 / 9), 2.0 / 3, 1.0 / 3, 0, 1.0 / 3, 1, 5};
    assertArrayEquals(expected, Performance.of(records, 2), 1e-12);
  }

  @Test
  void theNaiveSlopeHasTheBiasOfTheoryAndCalibrationRemovesIt() {
    double[] result = study("'N': 2000, 'n': 1000", "naive/sandwich/wald,calibration/sandwich/wald", 200)
        .run(false, 2, new Progress(200));
    // Var(X | Z) is 0.75, Var(T) 0.25 and Cov(T, U) 0.125.
    assertEquals((0.75 + 0.125) / (0.75 + 0.25) - 1, result[MEASURES], 4 * result[MEASURES + 1]);
    assertEquals(0, result[4 * MEASURES], 4 * result[4 * MEASURES + 1]);
  }

  @Test
  void anyNumberOfThreadsGivesTheSameBitsAndFinishesItsSteps() {
    Study study = study("'errors': 'mixture'", "true/bootstrap/bca,efficient/bootstrap/wald,naive/bootstrap/wald,"
        + "moments/sandwich/fieller", 25);
    Progress progress = new Progress(study.steps());
    assertArrayEquals(study.run(true, 1, new Progress(1)), study.run(true, 4, progress));
    assertEquals(1, progress.fraction());
  }

  @Test
  void cancellingStopsAfterOneResampleOfTheFirstBootstrap() {
    Study study = study("", "calibration/bootstrap/wald", 5);
    Progress progress = new Progress(study.steps());
    progress.cancel();
    assertThrows(CancellationException.class, () -> study.run(false, 1, progress));
    assertEquals(1.0 / 55, progress.fraction());
  }

  @Test
  void aMethodThatTheDesignCannotServeIsAFaultAndNotAFailedFit() {
    Study study = study("", "raking/sandwich/wald", 2);
    assertEquals("method", assertThrows(Fault.class, () -> study.run(false, 1, new Progress(2))).code());
    String[] needs = Study.needs(Scenarios.with("'design': 'biomarker'"), new String[] {"true", "subset"});
    assertEquals("", needs[0]);
    assertTrue(needs[1].contains("repeat"));
  }
}

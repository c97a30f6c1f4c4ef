package org.corrcal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import org.corrcal.core.Fault;
import org.corrcal.core.Flat;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * The bridge used from Java alone, on six people whose answers can be worked by hand. Mean X* = 2, mean Y* = 3,
 * Var X* = 8/3 and Cov(X*, Y*) = 8/3, so the naive line is 1 + X* and its residuals are -1 and 1 in turn.
 */
class HandWorkedTest {
  private static final double[] X = {0, 0, 2, 2, 4, 4};
  private static final double[] Y = {0, 2, 2, 4, 4, 6};
  private static final int[] ENDS = {0, 1, 4, 5};

  private int study;

  @AfterEach
  void close() {
    Engine.close(study);
  }

  @Test
  void naiveIsLeastSquaresWithTheHc0Variance() {
    open("known", 0);
    Engine.setErrorCovariance(study, new double[] {1});
    // Every squared residual is 1, so the variance is the inverse of (6 12; 12 40).
    assertArrayEquals(new double[] {1, 1, 1, 1, 40.0 / 96, -12.0 / 96, -12.0 / 96, 6.0 / 96, 1},
        Engine.fit(study, "naive", true), 1e-12);
  }

  @Test
  void knownErrorsAreSubtractedFromTheMoments() {
    open("known", 0, 1);
    Engine.setErrorCovariance(study, new double[] {2.0 / 3, -1.0 / 3, -1.0 / 3, 1});
    // (8/3 + 1/3) / (8/3 - 2/3) = 1.5, through the means.
    assertLine(0, 1.5, "calibration");
  }

  @Test
  void validationCalibratesTheExposureAndTheOutcome() {
    open("validation", 0, 1);
    // X = 1 + X*/2 on average, and Y* - Y = X*/4. So the line is 1 + 3X*/4 = -1/2 + 3X/2.
    Engine.setSubset(study, ENDS, new double[] {0.5, 1.5, 2.5, 3.5, 0, 2, 3, 5});
    assertLine(-0.5, 1.5, "calibration");
    assertArrayEquals(new double[] {1, 1, 2, 2, 3, 3, 0, 2, 1.5, 3.5, 3, 5}, Engine.calibrated(study), 1e-12);
    // Sxy = 8 and Sxx = 5 about the means 2 and 2.5.
    assertLine(-0.7, 1.6, "subset");
  }

  @Test
  void repeatsGiveTheErrorVariance() {
    open("reliability", 0);
    // Changes of 2, -2, 2 and -2 make Var T = 2. Over all ten measures mean X* = 2, mean Y = 3, and the sums of
    // squares and products are 48 and 24, so the slope is 2.4 / (4.8 - 2).
    Engine.setSubset(study, ENDS, new double[] {2, -2, 6, 2});
    assertLine(3 - 2 * 6.0 / 7, 6.0 / 7, "moments");
  }

  @Test
  void faultsCarryACodeAStageAndColumns() {
    open("validation", 0);
    Engine.setSubset(study, ENDS, new double[] {7, 7, 7, 7});
    Fault fault = assertThrows(Fault.class, () -> Engine.fit(study, "subset", true));
    assertEquals("collinear", fault.code());
    assertEquals("subset", fault.stage());
    assertEquals(3, fault.columns()[0]);
  }

  @Test
  void misuseIsAnArgumentFault() {
    open("validation", 0);
    assertMisuse(() -> Engine.open("guesswork", 6, new int[] {0}, 1, true));
    assertMisuse(() -> Engine.addColumns(study, new double[5]));
    assertMisuse(() -> Engine.setSubset(study, new int[] {1, 0}, new double[2]));
    assertMisuse(() -> Engine.setWeights(study, new double[6]));
    assertMisuse(() -> Engine.setClusters(study, new int[] {0, 0, 2, 2, 3, 3}));
    assertMisuse(() -> Engine.fit(study, "naive", true));
    Engine.setSubset(study, ENDS, new double[] {0, 1, 2, 3});
    assertMisuse(() -> Engine.fit(study, "guesswork", true));
    assertMisuse(() -> Engine.addColumns(study, X));
    Engine.close(study);
    assertMisuse(() -> Engine.fit(study, "naive", true));
  }

  private void open(String design, int... prone) {
    study = Engine.addColumns(Engine.open(design, X.length, prone, 1, true), Flat.join(X, Y));
  }

  private void assertLine(double intercept, double slope, String method) {
    assertArrayEquals(new double[] {intercept, slope}, Arrays.copyOf(Engine.fit(study, method, false), 2), 1e-12);
  }

  private static void assertMisuse(Runnable call) {
    assertEquals("argument", assertThrows(Fault.class, call::run).code());
  }
}

package org.corrcal.inference;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.IntStream;
import org.corrcal.core.Fault;
import org.junit.jupiter.api.Test;

class ReplicatesTest {
  private final double[] ramp = IntStream.rangeClosed(0, 100).asDoubleStream().toArray();

  @Test
  void aReplicateThatFailsAnywhereIsSetAsideWhole() {
    Replicates replicates = new Replicates(new double[][] {{1, 2, 50, 3}, {6, 2, Double.NaN, 4}});
    assertEquals(1, replicates.failed());
    assertArrayEquals(new double[] {1, -1, -1, 4}, replicates.covariance().data, 1e-12);
    assertThrows(Fault.class, () -> new Replicates(new double[][] {{1, Double.NaN}}));
  }

  @Test
  void bcaIsThePercentileIntervalWithoutBiasOrSkew() {
    Replicates replicates = new Replicates(new double[][] {ramp});
    assertArrayEquals(new double[] {2.5, 97.5}, replicates.percentile(0, 0.95), 1e-9);
    assertArrayEquals(new double[] {2.5, 97.5}, replicates.bca(0, 0.95, 50, new double[] {-1, 1}), 1e-9);
  }

  @Test
  void oneFarReplicateIsWildUnlessThereAreTooFewToTell() {
    assertFalse(new Replicates(new double[][] {ramp}).isWild(0));
    ramp[0] = 1000;
    assertTrue(new Replicates(new double[][] {ramp}).isWild(0));
    assertFalse(new Replicates(new double[][] {{1, 2, 3, 4, 30}}).isWild(0));
  }
}

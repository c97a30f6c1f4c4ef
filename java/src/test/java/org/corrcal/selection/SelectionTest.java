package org.corrcal.selection;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.corrcal.algebra.Dense;
import org.corrcal.core.Indices;
import org.corrcal.core.Streams;
import org.corrcal.design.Family;
import org.corrcal.design.Response.Companion;
import org.junit.jupiter.api.Test;

class SelectionTest {
  @Test
  void aPivotalSampleHasItsSizeAndEveryChance() {
    double[] chances = {0.1, 1, 0.35, 0.9, 0.5, 0.05, 0.7, 0.6, 0.3};
    int[] candidates = {0, 1, 2, 3, 5, 6, 7, 8};
    List<int[]> keys = List.of(new int[] {0, 1, 2, 0, 1, 2, 0, 1, 2});
    int draws = 40_000;
    double[] shares = new double[chances.length];
    for (int draw = 0; draw < draws; draw++) {
      int[] drawn = PivotalSample.draw(chances, candidates, 4, keys, Streams.of(1, draw));
      assertEquals(4, Arrays.stream(drawn).distinct().count());
      Arrays.stream(drawn).forEach(record -> shares[record] += 1.0 / draws);
    }
    chances[4] = 0;
    assertArrayEquals(chances, shares, 4 * 0.5 / Math.sqrt(draws));
  }

  @Test
  void chancesTopUpToThePriorityBetweenTheFloorAndOne() {
    // At a scale of 0.3 the totals are 1, 0.6 and 0.6. The fourth record has had enough, and gets the floor of 1 / 8.
    double[] priority = {10, 2, 2, 0.1, 2};
    double[] earlier = {0.2, 0.2, 0.36, 0.5, 0.2};
    assertArrayEquals(new double[] {1, 0.5, 0.375, 0.125, 0.5},
        Allocation.chances(priority, earlier, Indices.range(0, 4), 2), 1e-10);
  }

  @Test
  void oneGrossErrorIsNoEvidenceAboutItsGroupButManyErrorsAre() {
    int[] records = Indices.range(0, 200);
    Grouping sites = new Grouping(IntStream.of(records).map(i -> i % 5).toArray(), true);
    ErrorSizes lone = new ErrorSizes(i -> 1, records, Values.of(200, i -> i == 0 ? 1000 : 0), 0, List.of(sites));
    assertFalse(lone.dependsOn(sites));
    assertEquals(lone.of(1), lone.of(0));
    ErrorSizes many = new ErrorSizes(i -> 1, records, Values.of(200, i -> i % 5 == 0 ? 5 : 0), 0, List.of(sites));
    assertTrue(many.dependsOn(sites));
    // Each site's 40 rows are joined by 5 of the average size, 1.
    assertEquals(205.0 / 45, many.of(0), 1e-12);
    assertEquals(5.0 / 45, many.of(1), 1e-12);
  }

  @Test
  void anAuditedRecordsErrorRaisesItsNeighboursChancesButNotItsOwn() {
    double[] clean = probabilities(0);
    double[] wrong = probabilities(4);
    assertTrue(wrong[100] > 1.5 * clean[100]);
    assertEquals(clean[0], wrong[0], 0.1 * clean[0]);
  }

  /** Of 1,000 records the first 50 are audited. Records 0 and 100 look alike, and share a site with 3 audited ones. */
  private static double[] probabilities(double errorInFirst) {
    Random random = new Random(1);
    double[] x = Values.of(1000, i -> i % 100 == 0 ? 1 : random.nextGaussian());
    double[] y = Values.of(1000, i -> i % 100 == 0 ? 0 : random.nextGaussian());
    double[] truth = Values.of(50, i -> y[i] + (i == 0 ? errorInFirst : 0.3 * random.nextGaussian()));
    Audit audit = new Audit(Family.LINEAR, new double[][] {x, y}, new Companion[0], new double[2],
        Dense.filled(1000, 1), new int[] {1});
    audit.setPilot(Indices.range(0, 50), new double[][] {truth}, Dense.filled(1000, 0.05), new double[2],
        Pilot.Use.DIFFERENCE);
    audit.addPredictor(IntStream.range(0, 1000).map(i -> i % 20 == 0 ? 1 : 0).toArray(), true);
    return new Wave(audit, new int[] {1}, 100, 1).probabilities();
  }
}

package org.corrcal.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.atomic.AtomicIntegerArray;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class WorkersTest {
  @Property(tries = 50, seed = "1")
  void everyTaskRunsOnce(@ForAll @IntRange(max = 300) int count, @ForAll @IntRange(min = 1, max = 8) int threads) {
    AtomicIntegerArray runs = new AtomicIntegerArray(count);
    Workers.forEach(count, threads, (index, worker) -> {
      assertTrue(worker < threads);
      runs.incrementAndGet(index);
    });
    for (int index = 0; index < count; index++) {
      assertEquals(1, runs.get(index));
    }
  }

  @Property(tries = 20, seed = "1")
  void aFailureReachesTheCaller(@ForAll @IntRange(max = 99) int bad, @ForAll @IntRange(min = 1, max = 8) int threads) {
    assertThrows(Fault.class, () -> Workers.forEach(100, threads, (index, worker) -> Fault.require(index != bad, "")));
  }
}

package org.corrcal.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class SortingTest {
  @Property(tries = 200, seed = "1")
  void agreesWithAStableSort(@ForAll long seed, @ForAll @IntRange(min = 1, max = 60) int size, @ForAll boolean tied) {
    Random random = new Random(seed);
    double[] values = (tied ? random.ints(size, -4, 4).asDoubleStream() : random.doubles(size, -1e6, 1e6)).toArray();
    int[] expected = IntStream.range(0, size).boxed().sorted(Comparator.comparingDouble(i -> -values[i]))
        .mapToInt(Integer::intValue).toArray();
    double[] sorted = values.clone();
    assertArrayEquals(expected, Sorting.sortDescending(sorted, new double[size]));
    assertArrayEquals(Indices.pick(values, expected), sorted);
  }
}

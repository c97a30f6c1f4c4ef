package org.corrcal.core;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.stat.StatUtils;

class QuantilesTest {
  @Property(tries = 200, seed = "1")
  void wholeWeightsGiveTheMedianOfRepeatedValues(@ForAll long seed, @ForAll @IntRange(min = 1, max = 40) int size) {
    Random random = new Random(seed);
    double[] values = random.ints(size, -8, 8).asDoubleStream().toArray();
    double[] weights = random.ints(size, 0, 4).asDoubleStream().toArray();
    weights[0]++;
    double[] repeated = IntStream.range(0, size).flatMap(i -> IntStream.range(0, (int) weights[i]).map(copy -> i))
        .mapToDouble(i -> values[i]).toArray();
    assertEquals(StatUtils.percentile(repeated, 50), Quantiles.median(values, weights), 1e-12);
  }
}

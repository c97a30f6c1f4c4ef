package org.corrcal.rows;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;

/** The tiled loops against plain ones, at sizes on both sides of every tile, block and chunk boundary. */
class KernelsTest {
  @Property(tries = 60, seed = "1", edgeCases = EdgeCasesMode.NONE)
  void crossProductsMatchAPlainLoop(@ForAll @IntRange(min = 1, max = 3000) int rows,
      @ForAll @IntRange(min = 1, max = 70) int width, @ForAll long seed) {
    Random random = new Random(seed);
    double[][] columns = fill(new double[width][rows], width, random);
    double[] weights = random.doubles(rows).toArray();
    DMatrixRMaj sums = Blocks.crossProducts(columns, weights);
    for (int a = 0; a < width; a++) {
      for (int b = 0; b < width; b++) {
        double expected = 0;
        for (int i = 0; i < rows; i++) {
          expected += weights[i] * columns[a][i] * columns[b][i];
        }
        assertEquals(expected, sums.get(a, b), 1e-13 * rows);
      }
    }
  }

  @Property(tries = 100, seed = "1", edgeCases = EdgeCasesMode.NONE)
  void combinationsMatchAPlainLoopAndStopAtTheCount(@ForAll @IntRange(max = 40) int count,
      @ForAll @IntRange(min = 1, max = 13) int width, @ForAll long seed) {
    Random random = new Random(seed);
    double[][] block = fill(Blocks.allocate(width, 40), width, random);
    double[] coefficients = random.doubles(block.length).map(value -> value < 0.6 ? 0 : value).toArray();
    double[] factor = random.doubles(40).toArray();
    double[] before = random.doubles(40).toArray();
    double[] after = before.clone();
    Kernels.addCombination(block, coefficients, factor, count, after);
    for (int i = 0; i < after.length; i++) {
      double expected = before[i];
      for (int j = 0; i < count && j < width; j++) {
        expected += factor[i] * coefficients[j] * block[j][i];
      }
      assertEquals(expected, after[i], 1e-13);
    }
  }

  private static double[][] fill(double[][] columns, int width, Random random) {
    for (int j = 0; j < width; j++) {
      columns[j] = random.doubles(columns[j].length, -1, 1).toArray();
    }
    return columns;
  }
}

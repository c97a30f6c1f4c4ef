package org.corrcal.rows;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import org.junit.jupiter.api.Test;

class LayerTest {
  @Test
  void weightsFollowTheirRowsThroughFactorsAndChoices() {
    Layer layer = Layer.of(new double[] {10, 20, 30, 40, 50}).reweighted(new double[] {1, 2, 3, 4, 5})
        .at(new int[] {0, 2, 3, 4}).reweighted(new double[] {7, 11, 13, 17}).at(new int[] {1, 2, 3})
        .reweighted(new double[] {2, 3, 5}).at(new int[] {0, 2});
    double[] weights = new double[2];
    layer.readWeights(0, 2, new double[] {0, 0, 10, 0, 100}, weights);
    assertArrayEquals(new double[] {3 * 11 * 2 * 10, 5 * 17 * 5 * 100}, weights);
    assertArrayEquals(new double[] {30, 50}, layer.column(1));
  }
}

package org.corrcal.likelihood.mixture;

/** What one factor reads and writes for a block of people at one node. Each array runs over those people. */
final class Cell {
  int size;
  final double[][] data;
  final double[][] values = new double[2][];

  /** The logarithm of the part of the density that is the same at every node. To be added to. */
  double[] constant;
  /** To be added to. */
  double[] logWeight;
  /** To be multiplied. */
  double[] weight;

  /** Whether derivatives by each predictor are wanted. */
  final boolean[] wanted = new boolean[2];
  final double[][] first = new double[2][];
  /** By predictors a and b, at index a + b. */
  final double[][] second = new double[3][];
  /** The factor's own, kept from node to node. */
  final double[][] spare;

  Cell(int columns, int width) {
    data = new double[columns][];
    spare = new double[5][width];
  }
}

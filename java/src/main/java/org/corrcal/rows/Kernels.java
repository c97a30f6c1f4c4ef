package org.corrcal.rows;

/** The inner loops. Blocks come from {@link Blocks#allocate}: an array for each column, in whole tiles. */
public final class Kernels {
  /** The JIT will not vectorise a floating-point sum, so sums are kept in registers, a tile of them at a time. */
  static final int TILE = 4;

  private Kernels() {}

  /** Adds the weighted cross-products of the block's columns to the upper triangle of {@code sums}. */
  public static void addCrossProducts(double[][] block, double[] weights, int count, double[][] sums) {
    addDiagonalTile(block, weights, count, 0, sums);
    addLaterTiles(block, weights, count, sums);
  }

  /** The same, sooner, for a block whose first column is the constant 1. */
  static void addMoments(double[][] block, double[] weights, int count, double[][] sums) {
    addConstantTile(block, weights, count, sums);
    addLaterTiles(block, weights, count, sums);
  }

  private static void addLaterTiles(double[][] block, double[] weights, int count, double[][] sums) {
    for (int column = TILE; column < block.length; column += TILE) {
      for (int row = 0; row < column; row += TILE) {
        addTile(block, weights, count, row, column, sums);
      }
      addDiagonalTile(block, weights, count, column, sums);
    }
  }

  /** Adds factor[i] times a combination of the block's columns to into[i]; the coefficients fill whole tiles. */
  public static void addCombination(double[][] block, double[] coefficients, double[] factor, int count,
      double[] into) {
    for (int at = 0; at < coefficients.length; at += TILE) {
      if (coefficients[at] != 0 || coefficients[at + 1] != 0 || coefficients[at + 2] != 0
          || coefficients[at + 3] != 0) {
        addCombinationTile(block, coefficients, at, factor, count, into);
      }
    }
  }

  private static void addCombinationTile(double[][] block, double[] coefficients, int at, double[] factor, int count,
      double[] into) {
    double c0 = coefficients[at];
    double c1 = coefficients[at + 1];
    double c2 = coefficients[at + 2];
    double c3 = coefficients[at + 3];
    double[] v0 = block[at];
    double[] v1 = block[at + 1];
    double[] v2 = block[at + 2];
    double[] v3 = block[at + 3];
    for (int i = 0; i < count; i++) {
      into[i] += factor[i] * (c0 * v0[i] + c1 * v1[i] + c2 * v2[i] + c3 * v3[i]);
    }
  }

  private static void addConstantTile(double[][] block, double[] weights, int count, double[][] sums) {
    double[] a1 = block[1];
    double[] a2 = block[2];
    double[] a3 = block[3];
    double s00 = 0;
    double s01 = 0;
    double s02 = 0;
    double s03 = 0;
    double s11 = 0;
    double s12 = 0;
    double s13 = 0;
    double s22 = 0;
    double s23 = 0;
    double s33 = 0;
    for (int i = 0; i < count; i++) {
      double u1 = weights[i] * a1[i];
      double u2 = weights[i] * a2[i];
      double u3 = weights[i] * a3[i];
      s00 += weights[i];
      s01 += u1;
      s02 += u2;
      s03 += u3;
      s11 += u1 * a1[i];
      s12 += u1 * a2[i];
      s13 += u1 * a3[i];
      s22 += u2 * a2[i];
      s23 += u2 * a3[i];
      s33 += u3 * a3[i];
    }
    add(sums[0], 0, s00, s01, s02, s03);
    add(sums[1], 0, 0, s11, s12, s13);
    add(sums[2], 0, 0, 0, s22, s23);
    add(sums[3], 0, 0, 0, 0, s33);
  }

  private static void addDiagonalTile(double[][] block, double[] weights, int count, int at, double[][] sums) {
    double[] a0 = block[at];
    double[] a1 = block[at + 1];
    double[] a2 = block[at + 2];
    double[] a3 = block[at + 3];
    double s00 = 0;
    double s01 = 0;
    double s02 = 0;
    double s03 = 0;
    double s11 = 0;
    double s12 = 0;
    double s13 = 0;
    double s22 = 0;
    double s23 = 0;
    double s33 = 0;
    for (int i = 0; i < count; i++) {
      double u0 = weights[i] * a0[i];
      double u1 = weights[i] * a1[i];
      double u2 = weights[i] * a2[i];
      double u3 = weights[i] * a3[i];
      s00 += u0 * a0[i];
      s01 += u0 * a1[i];
      s02 += u0 * a2[i];
      s03 += u0 * a3[i];
      s11 += u1 * a1[i];
      s12 += u1 * a2[i];
      s13 += u1 * a3[i];
      s22 += u2 * a2[i];
      s23 += u2 * a3[i];
      s33 += u3 * a3[i];
    }
    add(sums[at], at, s00, s01, s02, s03);
    add(sums[at + 1], at, 0, s11, s12, s13);
    add(sums[at + 2], at, 0, 0, s22, s23);
    add(sums[at + 3], at, 0, 0, 0, s33);
  }

  private static void addTile(double[][] block, double[] weights, int count, int row, int column, double[][] sums) {
    double[] a0 = block[row];
    double[] a1 = block[row + 1];
    double[] a2 = block[row + 2];
    double[] a3 = block[row + 3];
    double[] b0 = block[column];
    double[] b1 = block[column + 1];
    double[] b2 = block[column + 2];
    double[] b3 = block[column + 3];
    double s00 = 0;
    double s01 = 0;
    double s02 = 0;
    double s03 = 0;
    double s10 = 0;
    double s11 = 0;
    double s12 = 0;
    double s13 = 0;
    double s20 = 0;
    double s21 = 0;
    double s22 = 0;
    double s23 = 0;
    double s30 = 0;
    double s31 = 0;
    double s32 = 0;
    double s33 = 0;
    for (int i = 0; i < count; i++) {
      double u0 = weights[i] * a0[i];
      double u1 = weights[i] * a1[i];
      double u2 = weights[i] * a2[i];
      double u3 = weights[i] * a3[i];
      s00 += u0 * b0[i];
      s01 += u0 * b1[i];
      s02 += u0 * b2[i];
      s03 += u0 * b3[i];
      s10 += u1 * b0[i];
      s11 += u1 * b1[i];
      s12 += u1 * b2[i];
      s13 += u1 * b3[i];
      s20 += u2 * b0[i];
      s21 += u2 * b1[i];
      s22 += u2 * b2[i];
      s23 += u2 * b3[i];
      s30 += u3 * b0[i];
      s31 += u3 * b1[i];
      s32 += u3 * b2[i];
      s33 += u3 * b3[i];
    }
    add(sums[row], column, s00, s01, s02, s03);
    add(sums[row + 1], column, s10, s11, s12, s13);
    add(sums[row + 2], column, s20, s21, s22, s23);
    add(sums[row + 3], column, s30, s31, s32, s33);
  }

  private static void add(double[] sums, int at, double first, double second, double third, double fourth) {
    sums[at] += first;
    sums[at + 1] += second;
    sums[at + 2] += third;
    sums[at + 3] += fourth;
  }
}

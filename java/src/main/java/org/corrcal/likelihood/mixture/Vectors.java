package org.corrcal.likelihood.mixture;

import java.util.Arrays;

/** Arithmetic on the first {@code n} elements, in loops short enough for the compiler to turn into vector code. */
public final class Vectors {
  private Vectors() {}

  /**
   * Exponentiates in place, to a relative error of 1e-12 between -50 and 50. The argument is first limited to -300 to
   * 100, so that a weight can be multiplied by the square of a rate. Math.exp is several times slower.
   */
  static void exp(double[] x, int n) {
    for (int i = 0; i < n; i++) {
      x[i] = Math.min(Math.max(x[i], -300), 100) * (1.0 / 1024);
    }
    for (int i = 0; i < n; i++) {
      double y = x[i];
      x[i] = 1 + y * (1 + y * (0.5 + y * (1.0 / 6 + y * (1.0 / 24 + y * (1.0 / 120 + y * (1.0 / 720 + y / 5040))))));
    }
    for (int i = 0; i < n; i++) {
      double y = x[i] * x[i];
      y *= y;
      y *= y;
      y *= y;
      y *= y;
      y *= y;
      y *= y;
      y *= y;
      y *= y;
      x[i] = y * y;
    }
  }

  /** The sum over {@code k < count} of {@code factors[k] * rows[k]}. */
  static void combine(double[] factors, double[][] rows, int count, double[] out, int n) {
    Arrays.fill(out, 0, n, 0);
    addCombination(factors, rows, count, out, n);
  }

  static void addCombination(double[] factors, double[][] rows, int count, double[] out, int n) {
    int k = 0;
    for (; k + 4 <= count; k += 4) {
      if (factors[k] != 0 || factors[k + 1] != 0 || factors[k + 2] != 0 || factors[k + 3] != 0) {
        addFour(factors, rows, k, out, n);
      }
    }
    for (; k < count; k++) {
      if (factors[k] != 0) {
        addMultiple(factors[k], rows[k], out, n);
      }
    }
  }

  private static void addFour(double[] factors, double[][] rows, int k, double[] out, int n) {
    double f0 = factors[k];
    double f1 = factors[k + 1];
    double f2 = factors[k + 2];
    double f3 = factors[k + 3];
    double[] r0 = rows[k];
    double[] r1 = rows[k + 1];
    double[] r2 = rows[k + 2];
    double[] r3 = rows[k + 3];
    for (int i = 0; i < n; i++) {
      out[i] += f0 * r0[i] + f1 * r1[i] + (f2 * r2[i] + f3 * r3[i]);
    }
  }

  public static void addMultiple(double factor, double[] x, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] += factor * x[i];
    }
  }

  static void scale(double factor, double[] x, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = factor * x[i];
    }
  }

  public static void multiply(double[] a, double[] b, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = a[i] * b[i];
    }
  }

  static void addProduct(double factor, double[] a, double[] b, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] += factor * a[i] * b[i];
    }
  }

  static void raiseTo(double[] x, double[] largest, int n) {
    for (int i = 0; i < n; i++) {
      largest[i] = Math.max(largest[i], x[i]);
    }
  }

  /** Of {@code a} with each of the first {@code count} columns. Sums are not vectorised, so they share loads. */
  static void dots(double[] a, double[][] columns, int count, double[] out, int n) {
    int c = 0;
    for (; c + 4 <= count; c += 4) {
      fourDots(a, columns, c, out, n);
    }
    for (; c < count; c++) {
      out[c] = dot(a, columns[c], n);
    }
  }

  private static void fourDots(double[] a, double[][] columns, int c, double[] out, int n) {
    double[] b0 = columns[c];
    double[] b1 = columns[c + 1];
    double[] b2 = columns[c + 2];
    double[] b3 = columns[c + 3];
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    for (int i = 0; i < n; i++) {
      double value = a[i];
      s0 += value * b0[i];
      s1 += value * b1[i];
      s2 += value * b2[i];
      s3 += value * b3[i];
    }
    out[c] = s0;
    out[c + 1] = s1;
    out[c + 2] = s2;
    out[c + 3] = s3;
  }

  public static double dot(double[] a, double[] b, int n) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i < n - 3; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < n; i++) {
      s0 += a[i] * b[i];
    }
    return s0 + s1 + (s2 + s3);
  }
}

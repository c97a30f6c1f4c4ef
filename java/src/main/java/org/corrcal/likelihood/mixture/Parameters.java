package org.corrcal.likelihood.mixture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The coefficients of the predictors, by number: free ones, with a ridge penalty, and smooth functions of those. */
public final class Parameters {
  private static final double STEP = 1e-4;

  private double[] values = new double[0];
  private double[] penalties = new double[0];
  private final List<Derived> derived = new ArrayList<>();

  public int add(double start) {
    return add(start, 0);
  }

  /** The log likelihood loses {@code penalty} times half the parameter's square. */
  public int add(double start, double penalty) {
    values = Arrays.copyOf(values, values.length + 1);
    penalties = Arrays.copyOf(penalties, values.length);
    values[values.length - 1] = start;
    penalties[values.length - 1] = penalty;
    return values.length - 1;
  }

  /** A function of all the values that reads only the free {@code arguments}. It is differentiated numerically. */
  public int derive(ToDoubleFunction<double[]> function, int... arguments) {
    int index = add(function.applyAsDouble(values));
    derived.add(new Derived(index, function, Arrays.stream(arguments).distinct().toArray()));
    return index;
  }

  public int size() {
    return values.length;
  }

  public double get(int index) {
    return values[index];
  }

  public double[] values() {
    return values.clone();
  }

  public void set(double[] free) {
    values = free.clone();
    for (Derived one : derived) {
      values[one.index] = one.function.applyAsDouble(values);
    }
  }

  public double penalty(int index) {
    return penalties[index];
  }

  double penalty() {
    double sum = 0;
    for (int j = 0; j < values.length; j++) {
      sum += penalties[j] * values[j] * values[j] / 2;
    }
    return sum;
  }

  /** How all the coefficients move when the free ones move in this direction. */
  double[] expand(double[] direction) {
    double[] all = direction.clone();
    for (Derived one : derived) {
      all[one.index] = 0;
      for (int a : one.arguments) {
        all[one.index] += direction[a] == 0 ? 0 : direction[a] * one.slope(values.clone(), a);
      }
    }
    return all;
  }

  /** Turns derivatives by all the coefficients into penalised ones by the free, leaving zeros for the others. */
  void reduce(double[] gradient, double[][] hessian) {
    for (Derived one : derived) {
      int d = one.index;
      double[] slopes = Arrays.stream(one.arguments).mapToDouble(a -> one.slope(values.clone(), a)).toArray();
      for (int a = 0; a < slopes.length; a++) {
        Vectors.addMultiple(slopes[a], hessian[d], hessian[one.arguments[a]], values.length);
      }
      Arrays.fill(hessian[d], 0);
      for (double[] row : hessian) {
        for (int a = 0; a < slopes.length; a++) {
          row[one.arguments[a]] += slopes[a] * row[d];
        }
        row[d] = 0;
      }
      for (int a = 0; a < slopes.length; a++) {
        gradient[one.arguments[a]] += slopes[a] * gradient[d];
        for (int b : one.arguments) {
          hessian[one.arguments[a]][b] += gradient[d] * one.curvature(values.clone(), one.arguments[a], b);
        }
      }
      gradient[d] = 0;
    }
    for (int j = 0; j < values.length; j++) {
      gradient[j] -= penalties[j] * values[j];
      hessian[j][j] -= penalties[j];
    }
  }

  private static final class Derived {
    final int index;
    final ToDoubleFunction<double[]> function;
    final int[] arguments;

    Derived(int index, ToDoubleFunction<double[]> function, int[] arguments) {
      this.index = index;
      this.function = function;
      this.arguments = arguments;
    }

    double slope(double[] at, int a) {
      return difference(function, at, a);
    }

    double curvature(double[] at, int a, int b) {
      return difference(moved -> slope(moved, a), at, b);
    }

    private static double difference(ToDoubleFunction<double[]> of, double[] at, int a) {
      double centre = at[a];
      double step = STEP * Math.max(1, Math.abs(centre));
      at[a] = centre + step;
      double above = of.applyAsDouble(at);
      at[a] = centre - step;
      double below = of.applyAsDouble(at);
      at[a] = centre;
      return (above - below) / (2 * step);
    }
  }
}

package org.corrcal.inference;

import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Matrix;
import org.corrcal.core.Distributions;
import org.corrcal.estimator.Estimator;
import org.corrcal.moments.Moments;

/**
 * The confidence set of the values b that a test of det(D) (estimate - b) = 0 does not reject. That statistic has no
 * division in it, so it stays nearly normal when the estimate does not. Its influence values are u + (estimate - b) s,
 * with u those of the estimate and s those of log det D. The test takes the larger of their variance and
 * its value under the null, found by tilting along them, and its degrees of freedom from Satterthwaite's rule.
 */
public final class Fieller {
  private static final int GRID = 200;
  private static final int HALVINGS = 48;
  private static final int[][] BINOMIAL = {{1}, {1, 1}, {1, 2, 1}, {1, 3, 3, 1}, {1, 4, 6, 4, 1}};

  /** The set's limits; both infinite if it is unbounded. */
  public final double lower;
  public final double upper;
  /** The interval that an unbounded set leaves out; NaN if the set is bounded or is the whole line. */
  public final double gapLower;
  public final double gapUpper;

  private final double estimate;
  private final double standardError;
  private final double level;
  private final double normalSquare;
  private final int units;
  /** sums[a][b] is the sum of (u / standardError)^a s^b. */
  private final double[][] sums = new double[5][5];

  private Fieller(double estimate, double[] u, double[] s, double level) {
    this.estimate = estimate;
    this.level = level;
    normalSquare = Math.pow(Distributions.normalCritical(level), 2);
    units = u.length;
    standardError = Math.sqrt(Dense.dot(u, u));
    sumPowers(u, s);
    boolean bounded = standardError == 0 || !accepts(Math.PI / 2);
    // Sought from outside in, so that the result covers every value the test accepts.
    double first = standardError == 0 ? estimate : boundary(-1, bounded);
    double last = standardError == 0 ? estimate : boundary(1, bounded);
    lower = bounded ? first : Double.NEGATIVE_INFINITY;
    upper = bounded ? last : Double.POSITIVE_INFINITY;
    boolean oneGap = !bounded && (first > estimate || last < estimate);
    gapLower = oneGap ? first : Double.NaN;
    gapUpper = oneGap ? last : Double.NaN;
  }

  /** A set for each coefficient. */
  public static Fieller[] of(Estimator estimator, Moments moments, double level) {
    Matrix estimates = estimator.ratio(moments);
    Matrix changes = Fit.relativeChange(estimator.denominator(moments));
    Matrix logDeterminant = Matrix.zeros(1, 1);
    for (int j = 0; j < changes.rows(); j++) {
      logDeterminant = logDeterminant.plus(changes.entry(j, j));
    }
    double[][] influence = new Influence(moments).add(estimates).add(logDeterminant).contributions();
    Fieller[] sets = new Fieller[estimates.rows()];
    for (int j = 0; j < sets.length; j++) {
      sets[j] = new Fieller(estimates.get(j, 0), influence[j], influence[sets.length], level);
    }
    return sets;
  }

  public boolean isBounded() {
    return Double.isFinite(lower);
  }

  public boolean contains(double value) {
    return value >= lower && value <= upper && !(value > gapLower && value < gapUpper);
  }

  private void sumPowers(double[] u, double[] s) {
    for (int i = 0; i < u.length; i++) {
      double power = 1;
      for (int a = 0; a <= 4; a++) {
        double term = power;
        for (int b = 0; a + b <= 4; b++) {
          sums[a][b] += term;
          term *= s[i];
        }
        power *= u[i] / standardError;
      }
    }
  }

  /** Coming in from infinity on one side, the first value at which the test's verdict becomes {@code verdict}. */
  private double boundary(int side, boolean verdict) {
    double step = Math.PI / GRID;
    for (int i = 1; i < GRID; i++) {
      double inner = side * (Math.PI / 2 - i * step);
      if (accepts(inner) == verdict) {
        double outer = inner + side * step;
        for (int halving = 0; halving < HALVINGS; halving++) {
          double middle = (inner + outer) / 2;
          if (accepts(middle) == verdict) {
            inner = middle;
          } else {
            outer = middle;
          }
        }
        return estimate + standardError * Math.tan(inner);
      }
    }
    return Double.NaN;
  }

  /** The test of b = estimate + standardError tan(angle); an angle makes infinity an ordinary point. */
  private boolean accepts(double angle) {
    double statistic = -Math.sin(angle);
    double cosine = Math.cos(angle);
    double variance = powerSum(2, cosine, statistic);
    double nullVariance = variance - statistic * powerSum(3, cosine, statistic) / variance;
    double square = statistic * statistic / Math.max(nullVariance, variance);
    if (!(square > normalSquare)) {
      return true;
    }
    double excess = powerSum(4, cosine, statistic) / (variance * variance) - 1.0 / units;
    double freedom = excess * (units - 1) > 2 ? 2 / excess : units - 1;
    return Distributions.studentTail(square, freedom) >= 1 - level;
  }

  /** The sum of (a u + b s) to the given power. */
  private double powerSum(int power, double a, double b) {
    double sum = 0;
    double ofB = 1;
    for (int j = 0; j <= power; j++) {
      sum = sum * a + BINOMIAL[power][j] * sums[power - j][j] * ofB;
      ofB *= b;
    }
    return sum;
  }
}

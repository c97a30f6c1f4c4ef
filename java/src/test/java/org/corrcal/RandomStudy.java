package org.corrcal;

import java.util.Random;
import java.util.stream.IntStream;
import org.corrcal.core.Flat;

/** An open study with error in two exposures and the outcome, and a covariate. Every other row is remeasured. */
final class RandomStudy implements AutoCloseable {
  static final int COEFFICIENTS = 4;
  private static final int[] PRONE = {0, 2, 3};

  final int handle;

  RandomStudy(String design, int rows, long seed, int threads) {
    this(design, rows, seed, threads, false);
  }

  /** With {@code gaps}, most of the subset's rows lack the second measure of one variable. */
  RandomStudy(String design, int rows, long seed, int threads, boolean gaps) {
    Random random = new Random(seed);
    double[][] truth = new double[COEFFICIENTS][rows];
    for (int i = 0; i < rows; i++) {
      truth[1][i] = random.nextGaussian();
      truth[0][i] = 5 + 0.5 * truth[1][i] + random.nextGaussian();
      truth[2][i] = -0.3 * truth[0][i] + random.nextGaussian();
      truth[3][i] = 1 + truth[0][i] + 2 * truth[1][i] - truth[2][i] + random.nextGaussian();
    }
    handle = Engine.open(design, rows, PRONE, threads, false);
    double[][] first = measure(truth, IntStream.range(0, rows).toArray(), 0.3, random);
    Engine.addColumns(handle, Flat.join(first[0], truth[1], first[1], first[2]));
    Engine.setWeights(handle, random.doubles(rows, 0.5, 2).toArray());
    int[] subset = IntStream.range(0, rows / 2).map(i -> 2 * i).toArray();
    if (design.equals("known")) {
      Engine.setErrorCovariance(handle, new double[] {0.18, 0.09, 0.09, 0.09, 0.18, 0.09, 0.09, 0.09, 0.18});
    } else if (design.startsWith("validation")) {
      Engine.setSubset(handle, subset, join(measure(truth, subset, 0, random), gaps));
    } else {
      double[][] repeat = measure(truth, subset, 0.3, random);
      for (int i = 0; i < subset.length; i += 4) {
        for (double[] column : repeat) {
          column[i] = Double.NaN;
        }
      }
      Engine.setSubset(handle, subset, Flat.join(join(measure(truth, subset, 0.3, random), gaps), join(repeat, gaps)));
    }
    if (gaps && !design.equals("known")) {
      Engine.setPartial(handle);
    }
  }

  @Override
  public void close() {
    Engine.close(handle);
  }

  private static double[] join(double[][] occasion, boolean gaps) {
    for (int i = 0; gaps && i < occasion[0].length; i++) {
      if (i % 5 < occasion.length) {
        occasion[i % 5][i] = Double.NaN;
      }
    }
    return Flat.join(occasion);
  }

  private static double[][] measure(double[][] truth, int[] rows, double spread, Random random) {
    double[][] values = new double[PRONE.length][rows.length];
    for (int i = 0; i < rows.length; i++) {
      double shared = random.nextGaussian();
      for (int j = 0; j < PRONE.length; j++) {
        values[j][i] = truth[PRONE[j]][rows[i]] + spread * (shared + random.nextGaussian());
      }
    }
    return values;
  }
}

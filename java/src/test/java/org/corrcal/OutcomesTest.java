package org.corrcal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.corrcal.algebra.Dense;
import org.corrcal.core.Fault;
import org.corrcal.core.Flat;
import org.corrcal.core.Indices;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutcomesTest {
  private static final double[] EXACT = {};

  /** Two error-prone exposures and a covariate; weights, an offset, and for Cox tied times, late entry and strata. */
  private static int open(String family, String design, int rows, int threads) {
    Random random = new Random(7);
    double[][] truth = new double[3][rows];
    double[] offsets = random.doubles(rows, -0.3, 0.3).toArray();
    double[] outcomes = new double[rows];
    double[] exits = new double[rows];
    for (int i = 0; i < rows; i++) {
      truth[1][i] = random.nextGaussian();
      truth[0][i] = 2 + 0.5 * truth[1][i] + random.nextGaussian();
      truth[2][i] = random.nextGaussian();
      double rate = Math.exp(offsets[i] - 1 + 0.5 * truth[0][i] - 0.3 * truth[1][i] + 0.4 * truth[2][i]);
      double time = -Math.log(random.nextDouble()) / rate;
      exits[i] = 2 + Math.ceil(5 * Math.min(time, 1));
      while (time < 1 && (family.endsWith("poisson") || outcomes[i] == 0)) {
        time -= Math.log(random.nextDouble()) / rate;
        outcomes[i]++;
      }
    }
    int handle = Engine.open(design, rows, new int[] {0, 2}, threads, false);
    Engine.addColumns(handle,
        Flat.join(noisy(truth[0], 0.5, random), truth[1], noisy(truth[2], 0.5, random), outcomes));
    Engine.setWeights(handle, random.doubles(rows, 0.5, 2).toArray());
    int[] subset = IntStream.range(0, rows / 2).map(i -> 2 * i).toArray();
    if (design.equals("known")) {
      Engine.setErrorCovariance(handle, new double[] {0.25, 0.02, 0.02, 0.25});
    } else {
      double[] second = Flat.join(Indices.pick(truth[0], subset), Indices.pick(truth[2], subset));
      Engine.setSubset(handle, subset, noisy(second, design.equals("validation") ? 0 : 0.5, random));
    }
    Outcomes.setFamily(handle, family);
    Outcomes.addCompanion(handle, "offset", offsets, EXACT);
    if (family.equals("efron") || family.equals("breslow")) {
      Outcomes.addCompanion(handle, "exit", exits, EXACT);
      Outcomes.addCompanion(handle, "entry", Arrays.stream(exits).map(t -> random.nextInt((int) t)).toArray(), EXACT);
      Outcomes.addCompanion(handle, "stratum", random.ints(rows, 0, 2).asDoubleStream().toArray(), EXACT);
    }
    return handle;
  }

  private static double[] noisy(double[] values, double spread, Random random) {
    return Arrays.stream(values).map(value -> value + spread * random.nextGaussian()).toArray();
  }

  private static void assertInfluenceIsDerivative(int handle, String method, int rows) {
    double[][] influence = Flat.split(Engine.influence(handle, method), rows);
    double step = 1e-4;
    for (int person = 0; person < 12; person++) {
      double[] multipliers = Dense.filled(rows, 1);
      multipliers[person] = 1 + step;
      double[] above = Engine.refit(handle, new String[] {method}, multipliers);
      multipliers[person] = 1 - step;
      double[] below = Engine.refit(handle, new String[] {method}, multipliers);
      for (int j = 0; j < influence.length; j++) {
        assertEquals((above[j] - below[j]) / (2 * step), influence[j][person], 1e-7, method + ", coefficient " + j);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "logistic,validation,naive", "logistic,validation,subset", "logistic,validation,calibration",
    "logistic,validation,adaptive", "poisson,validation,adaptive",
    "logistic,reliability,calibration", "logistic,reliability,score", "logistic,known,score",
    "logistic,biomarker,predict:calibration", "poisson,reliability,calibration", "poisson,reliability,score",
    "quasi_poisson,reliability,score", "efron,validation,naive", "efron,validation,subset", "efron,known,calibration",
    "efron,reliability,calibration", "breslow,biomarker,calibration", "efron,validation,predict:subset"
  })
  void influenceIsTheDerivativeOfARefit(String family, String design, String method) {
    int handle = open(family, design, 300, 1);
    assertInfluenceIsDerivative(handle, method, 300);
    if (family.equals("efron") || family.equals("breslow")) {
      String baselines = Outcomes.addBaselines(handle, method, new int[] {0, 1, 1}, new double[] {4, 5.5, 1});
      assertInfluenceIsDerivative(handle, baselines, 300);
    }
    Engine.close(handle);
  }

  @ParameterizedTest
  @CsvSource({"logistic,validation,adaptive", "efron,validation,raking", "poisson,reliability,score"})
  void threadsChangeNoBit(String family, String design, String method) {
    double[][] results = IntStream.of(1, 3).mapToObj(threads -> {
      int handle = open(family, design, 60_000, threads);
      double[] fit = Engine.fit(handle, method, true);
      Engine.close(handle);
      return fit;
    }).toArray(double[][]::new);
    assertArrayEquals(results[0], results[1], 0);
  }

  @Test
  void twoByTwoTableGivesItsLogOddsRatio() {
    int handle = table(new double[] {1, 0, 0, 0, 1, 1, 1, 0, 0});
    double[] fit = Engine.fit(handle, "naive", true);
    assertEquals(Math.log(1.0 / 3), fit[0], 1e-10);
    assertEquals(Math.log(1.5 * 3), fit[1], 1e-10);
    assertEquals(1 + 1.0 / 3 + 1.0 / 3 + 1.0 / 2, fit[7], 1e-10);
    Engine.close(handle);
  }

  @Test
  void emptyCellIsSeparation() {
    int handle = table(new double[] {0, 0, 0, 0, 1, 1, 1, 0, 0});
    Fault fault = assertThrows(Fault.class, () -> Engine.fit(handle, "naive", true));
    assertEquals("separation", fault.code());
    assertArrayEquals(new int[] {1}, fault.columns());
    Engine.close(handle);
  }

  private static int table(double[] outcomes) {
    int handle = Engine.open("known", outcomes.length, new int[] {0}, 1, false);
    Engine.addColumns(handle, Flat.join(new double[] {0, 0, 0, 0, 1, 1, 1, 1, 1}, outcomes));
    Engine.setErrorCovariance(handle, new double[] {0});
    return Outcomes.setFamily(handle, "logistic");
  }
}

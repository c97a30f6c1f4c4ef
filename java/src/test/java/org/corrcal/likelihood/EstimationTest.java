package org.corrcal.likelihood;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.IntToDoubleFunction;
import org.corrcal.core.Progress;
import org.junit.jupiter.api.Test;

/**
 * An influence value is the derivative of an estimate by a weight, if every score and Hessian is right. The weights are
 * moved after the first stage, so that the map of scores, which the variance takes as given, stays as it is.
 */
class EstimationTest {
  private static final int PEOPLE = 900;
  private static final double STEP = 0.1;
  private static final double[] OPEN = {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY};

  private enum Second { REPEAT, TRUTH, BIOMARKER }

  @Test
  void everyLawAndDesignGivesALogisticFitItsInfluence() {
    for (ErrorLaw law : ErrorLaw.values()) {
      for (Second second : Second.values()) {
        check(Outcome.Kind.LOGISTIC, law, second, 1, false);
      }
    }
  }

  @Test
  void everyOutcomeHasItsInfluenceWithAndWithoutCategories() {
    for (Outcome.Kind kind : Outcome.Kind.values()) {
      check(kind, ErrorLaw.NORMAL, Second.REPEAT, 1, false);
      check(kind, ErrorLaw.NORMAL, Second.REPEAT, 1, true);
    }
    check(Outcome.Kind.LINEAR, ErrorLaw.NORMAL, Second.BIOMARKER, 1, false);
  }

  @Test
  void twoExposuresHaveTheirInfluence() {
    check(Outcome.Kind.LINEAR, ErrorLaw.LOGNORMAL, Second.REPEAT, 2, false);
  }

  @Test
  void aCancelledFitStops() {
    Progress cancelled = new Progress(1);
    cancelled.cancel();
    Study study = new Study(Outcome.Kind.LOGISTIC, ErrorLaw.NORMAL, Second.REPEAT, 1);
    assertThrows(CancellationException.class, () -> new Estimation(study.sample, null, 1, 1, cancelled));
  }

  private static void check(Outcome.Kind kind, ErrorLaw law, Second second, int exposures, boolean categories) {
    double[] direction = new Random(7).doubles(PEOPLE, -1.7, 1.7).toArray();
    LikelihoodFit[] fits = new LikelihoodFit[3];
    Arrays.setAll(fits, f -> new Study(kind, law, second, exposures).fit(direction, (f - 1) * STEP, categories));
    double[][] influence = fits[1].influence(new int[0], new double[0]);
    for (int j = 0; j < influence.length; j++) {
      double expected = 0;
      double variance = 0;
      for (int i = 0; i < PEOPLE; i++) {
        expected += direction[i] * influence[j][i];
        variance += influence[j][i] * influence[j][i];
      }
      double moved = (fits[2].coefficients()[j] - fits[0].coefficients()[j]) / (2 * STEP);
      assertEquals(expected, moved, 0.02 * Math.sqrt(variance), kind + " " + law + " " + second + " " + categories);
    }
  }

  private static final class Study {
    final Sample sample;
    final Outcome outcome;
    final double[] covariate;
    final ErrorLaw law;
    private final Random random = new Random(1);

    Study(Outcome.Kind kind, ErrorLaw law, Second second, int exposures) {
      this.law = law;
      double[] ones = new double[PEOPLE];
      Arrays.fill(ones, 1);
      sample = new Sample(ones, PEOPLE, second != Second.REPEAT, second == Second.TRUTH);
      covariate = normals();
      sample.addCovariate(covariate, true);
      double[] effect = new double[PEOPLE];
      double[][] shared = {normals(), normals(), normals()};
      for (int a = 0; a < exposures; a++) {
        double[] truth = normals();
        Arrays.setAll(truth, i -> 0.1 * covariate[i] + 0.4 * truth[i]);
        Arrays.setAll(effect, i -> effect[i] + 1.5 * truth[i]);
        double[][] readings = new double[second == Second.TRUTH ? 2 : 3][];
        for (int j = 0; j < readings.length; j++) {
          double size = j > 0 && second == Second.TRUTH ? 0 : 0.18;
          double[] common = second == Second.REPEAT ? shared[j] : normals();
          readings[j] = observe(j, i -> law.fromWorking(truth[i] + size * (common[i] + random.nextGaussian())));
        }
        sample.addExposure(readings, null);
      }
      outcome = outcome(kind, effect, shared);
    }

    private double[] normals() {
      return observe(0, i -> random.nextGaussian());
    }

    /** The later the occasion, the fewer have it. */
    private static double[] observe(int occasion, IntToDoubleFunction value) {
      double[] values = new double[PEOPLE];
      Arrays.setAll(values, i -> i < PEOPLE / (occasion + 1) ? value.applyAsDouble(i) : Double.NaN);
      return values;
    }

    private Outcome outcome(Outcome.Kind kind, double[] effect, double[][] shared) {
      if (kind == Outcome.Kind.LINEAR) {
        double[] residuals = normals();
        double[][] readings = new double[shared.length][];
        Arrays.setAll(readings, j -> observe(j, i -> effect[i] + residuals[i] + shared[j][i] + random.nextGaussian()));
        return new Outcome(kind, readings);
      }
      double[] times = observe(0, i -> -Math.log(random.nextDouble()) / Math.exp(effect[i]));
      Outcome events = new Outcome(kind, new double[][] {observe(0, i -> times[i] < 0.8 ? 1 : 0)});
      events.setTimes(observe(0, i -> i % 5 == 0 ? 0.3 * Math.min(times[i], 0.8) : 0),
          observe(0, i -> Math.ceil(50 * Math.min(times[i], 0.8)) / 50), random.ints(PEOPLE, 0, 2).toArray());
      return events;
    }

    LikelihoodFit fit(double[] direction, double step, boolean categories) {
      Estimation estimation = new Estimation(sample, law, 1, 1, new Progress(0));
      Arrays.setAll(sample.weights, i -> 1 + step * direction[i]);
      double[] cuts = {OPEN[0], -0.2, 0.2, OPEN[1]};
      double[][] points = categories ? estimation.layPoints(new double[][] {cuts}) : estimation.layPoints();
      double[][] functions = {
        Arrays.stream(points[0]).map(x -> categories ? x > cuts[1] ? 1 : 0 : x).toArray(),
        Arrays.stream(points[points.length - 1]).map(x -> categories ? x > cuts[2] ? 1 : 0 : x * x).toArray()};
      Regressors regressors = new Regressors();
      regressors.add(0, null);
      regressors.add(1, null);
      regressors.add(Regressors.EXACT, covariate);
      return estimation.fit(outcome, regressors, functions, new Progress(0));
    }
  }
}

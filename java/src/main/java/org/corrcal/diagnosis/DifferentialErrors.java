package org.corrcal.diagnosis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.corrcal.algebra.Dense;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.corrcal.design.Layout;
import org.corrcal.method.Need;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;

/**
 * Whether an exposure's first measure tells of the true outcome beyond what the true exposures and the covariates do,
 * as under recall bias. It reads the validated rows alone.
 */
public final class DifferentialErrors {
  /** A bias of fewer standard errors than this leaves an interval nearly its level. */
  private static final double SLIGHT = 0.5;
  /** Columns are standardised, so a smaller residual variance is what rounding leaves of none. */
  private static final double ROUNDING = 1e-13;
  private static final double CONFIRMED = 0.05;
  private static final int LEAST_SPARE = 10;

  /** The exposure's column of the first measure. */
  public final int exposure;
  /** Of its first measure with the true outcome, given the true exposures and the covariates. */
  public final double correlation;
  public final double probability;
  public final boolean flagged;

  private DifferentialErrors(int exposure, double correlation, double probability, boolean flagged) {
    this.exposure = exposure;
    this.correlation = correlation;
    this.probability = probability;
    this.flagged = flagged;
  }

  /** A verdict for each exposure that has errors, and enough rows with its own true value and the outcome's. */
  public static List<DifferentialErrors> of(Cohort study, Moments moments) {
    List<DifferentialErrors> verdicts = new ArrayList<>();
    if (!study.design().isValidation() || !Need.OUTCOME.isMet(study)) {
      return verdicts;
    }
    // Errors and events may both differ between a Cox model's strata, which calibration allows for.
    Cohort cohort = study.calibrating();
    for (int[] remeasured : cohort.twoPhase().alike()) {
      int[] tested = Arrays.stream(remeasured).filter(j -> j < cohort.layout().exposures.length).toArray();
      try {
        verdicts.addAll(tested.length == 0 ? List.of() : test(cohort, moments, tested));
      } catch (Fault defeated) {
        // Rows that are too few or too alike for this regression give no verdict.
        if ("argument".equals(defeated.code())) {
          throw defeated;
        }
      }
    }
    return verdicts;
  }

  /** One slip, such as two swapped true values, can tilt the regression. So a flag must stand without the worst row. */
  private static List<DifferentialErrors> test(Cohort cohort, Moments moments, int[] tested) {
    Layout layout = cohort.layout();
    Layer rows = cohort.twoPhase().subset(Indices.concat(tested, layout.measuredOutcome()));
    List<DifferentialErrors> verdicts = test(cohort, moments, tested, rows);
    verdicts.replaceAll(verdict -> !verdict.flagged
        || test(cohort, moments, tested, withoutLargestError(rows, layout, verdict.exposure)).stream()
            .anyMatch(again -> again.exposure == verdict.exposure && again.probability < CONFIRMED)
        ? verdict : new DifferentialErrors(verdict.exposure, verdict.correlation, verdict.probability, false));
    return verdicts;
  }

  private static List<DifferentialErrors> test(Cohort cohort, Moments moments, int[] tested, Layer rows) {
    Layout layout = cohort.layout();
    int[] needed = Indices.concat(tested, layout.measuredOutcome());
    int[] known = Arrays.stream(layout.measuredExposures()).filter(j -> cohort.twoPhase().implies(needed, j)).toArray();
    int[] exact = Arrays.stream(layout.exact).filter(cohort::subsetHas).toArray();
    int[] predictors = Indices.concat(exact, Indices.pick(layout.second, known));
    int[] exposures = Indices.pick(layout.exposures, tested);
    rows.requireRoomFor(predictors.length + LEAST_SPARE);
    double[][] residuals = Residuals.of(rows, moments,
        Indices.concat(exposures, Indices.pick(layout.second, layout.measuredOutcome())), predictors);
    double[] outcome = residuals[tested.length];
    double outcomeVariance = meanSquare(outcome);
    List<DifferentialErrors> verdicts = new ArrayList<>();
    for (int j = 0; j < tested.length; j++) {
      if (outcomeVariance > ROUNDING && meanSquare(residuals[j]) > ROUNDING) {
        Covariation test = new Covariation(rows, moments, outcome, residuals[j], predictors.length);
        double spread = moments.of(rows).regress(new int[] {exposures[j]}, exact, rows.stage())
            .residualCovariance().get(0, 0);
        // What the covariance adds to the slope, over the standard error that the cohort gives that slope.
        double bias = test.covariance * Math.sqrt(cohort.sampling().cohortSize() / (spread * outcomeVariance));
        List<Covariation> tests = new ArrayList<>(List.of(test));
        tests.addAll(byCategory(rows, moments, rows.column(layout.second[tested[j]]), outcome, residuals[j]));
        Covariation clearest = Collections.min(tests, Comparator.comparingDouble(one -> one.probability));
        double probability = Math.min(1, clearest.probability * tests.size());
        verdicts.add(new DifferentialErrors(exposures[j], clearest.correlation, probability,
            Math.abs(bias) > SLIGHT && probability < Finding.FALSE_ALARM / layout.exposures.length));
      }
    }
    return verdicts;
  }

  private static Layer withoutLargestError(Layer rows, Layout layout, int exposure) {
    double[] first = rows.column(exposure);
    double[] truth = rows.column(layout.reference[exposure]);
    int worst = IntStream.range(0, first.length).boxed()
        .max(Comparator.comparingDouble(i -> Math.abs(first[i] - truth[i]))).orElseThrow();
    return rows.at(Indices.complement(new int[] {worst}, first.length));
  }

  /** If the truth has two values, the test within each: recall may change sensitivity or specificity alone. */
  private static List<Covariation> byCategory(Layer rows, Moments moments, double[] truth, double[] outcome,
      double[] errors) {
    List<Covariation> tests = new ArrayList<>();
    double[] values = Arrays.stream(truth).distinct().limit(3).toArray();
    for (int v = 0; values.length == 2 && v < 2; v++) {
      double value = values[v];
      int[] members = IntStream.range(0, truth.length).filter(i -> truth[i] == value).toArray();
      if (members.length > LEAST_SPARE) {
        Layer category = rows.at(members);
        double[] weights = moments.weights(category);
        tests.add(new Covariation(category, moments, Covariation.centred(Indices.pick(outcome, members), weights),
            Covariation.centred(Indices.pick(errors, members), weights), 1));
      }
    }
    return tests;
  }

  private static double meanSquare(double[] values) {
    return Dense.dot(values, values) / values.length;
  }
}

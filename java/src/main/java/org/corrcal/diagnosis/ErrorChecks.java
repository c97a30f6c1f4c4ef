package org.corrcal.diagnosis;

import java.util.Arrays;
import org.corrcal.algebra.Matrix;
import org.corrcal.algebra.Regression;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Substudy;
import org.corrcal.core.Indices;
import org.corrcal.design.Design;
import org.corrcal.design.Layout;
import org.corrcal.diagnosis.Finding.Kind;
import org.corrcal.linear.ErrorMoments;
import org.corrcal.rows.Layer;
import org.corrcal.rows.Units;

/** What the errors are like: their size and correlation, what they depend on, and whether they drift. */
final class ErrorChecks {
  /** A drift of fewer standard deviations of the change than this moves no estimate noticeably. */
  private static final double SLIGHT_DRIFT = 0.05;
  /** Columns are standardised, so a smaller variance is what rounding leaves of none. */
  private static final double ROUNDING = 1e-13;
  private static final int LEAST_CHANGES = 3;
  private static final int LEAST_SPARE = 20;
  private static final int[] CONSTANT = {0};

  private ErrorChecks() {}

  static void sizes(Diagnosis diagnosis) {
    Layout layout = diagnosis.layout;
    Matrix covariance = new ErrorMoments(diagnosis.cohort, diagnosis.moments).covariance;
    Matrix[] variances = new Matrix[layout.proneCount()];
    for (int j : layout.recordedProne()) {
      boolean biomarker = diagnosis.cohort.design().has(Design.Trait.BIOMARKERS);
      Regression changes = biomarker ? changes(diagnosis, diagnosis.cohort.changes(j)) : null;
      // A biomarker's own error is in the difference, and is half the variance between its repeats.
      variances[j] = changes == null ? covariance.entry(j, j)
          : covariance.entry(j, j).minus(changes.residualCovariance().times(0.5));
      Kind kind = biomarker && changes == null ? Kind.DIFFERENCE_VARIANCE : Kind.ERROR_VARIANCE;
      describeVariance(diagnosis, diagnosis.add(kind, layout.measured[j], 0), variances[j],
          Math.pow(diagnosis.cohort.firstUnits().scale(layout.measured[j]), 2));
    }
    int outcome = layout.exposures.length;
    for (int j = 0; layout.outcomeHasError && j < outcome; j++) {
      boolean together = !diagnosis.cohort.sampling().isPartial() || diagnosis.cohort.overlaps().has(j, outcome);
      if (together && variances[j] != null && variances[j].get(0, 0) > ROUNDING
          && variances[outcome].get(0, 0) > ROUNDING) {
        Matrix product = variances[j].times(variances[outcome]);
        double root = Math.sqrt(product.get(0, 0));
        describeCorrelation(diagnosis, diagnosis.add(Kind.ERROR_CORRELATION, layout.measured[j], layout.outcome[0]),
            covariance.entry(j, outcome).over(product.mapped(root, 0.5 / root)));
      }
    }
  }

  /** Each error's mean, and its slopes on the covariates and, where they are known, on the true exposures. */
  static void systematic(Diagnosis diagnosis, boolean assumedAbsent) {
    Cohort cohort = diagnosis.cohort;
    Layout layout = diagnosis.layout;
    for (int[] remeasured : cohort.twoPhase().alike()) {
      int[] known = cohort.design().isValidation() ? trueExposures(diagnosis, remeasured) : new int[0];
      int[] columns = Arrays.stream(Indices.concat(layout.exact, Indices.pick(layout.measured, known)))
          .filter(cohort::subsetHas).sorted().toArray();
      systematic(diagnosis, assumedAbsent, columns,
          new Substudy(remeasured, cohort.twoPhase().subset(Indices.concat(remeasured, known))));
    }
  }

  /** All the exposures if enough of a substudy's rows have their true values, and otherwise the substudy's own. */
  private static int[] trueExposures(Diagnosis diagnosis, int[] remeasured) {
    int[] all = diagnosis.layout.measuredExposures();
    Layer rows = diagnosis.cohort.twoPhase().subset(Indices.concat(remeasured, all));
    return rows.size() >= LEAST_SPARE + diagnosis.layout.regressors.length ? all
        : Arrays.stream(remeasured).filter(j -> j < all.length).toArray();
  }

  private static void systematic(Diagnosis diagnosis, boolean assumedAbsent, int[] columns, Substudy substudy) {
    Cohort cohort = diagnosis.cohort;
    Layout layout = diagnosis.layout;
    int[] predictors = Indices.pick(layout.reference, columns);
    Layer subset = substudy.rows.requireRoomFor(predictors.length);
    Matrix sums = diagnosis.moments.of(subset);
    Units units = cohort.firstUnits();
    double widening = Math.sqrt(subset.size() / (double) (subset.size() - predictors.length));
    for (int j : Arrays.stream(substudy.columns)
        .filter(column -> Arrays.binarySearch(layout.recordedProne(), column) >= 0).toArray()) {
      int variable = layout.measured[j];
      int[] measures = {variable, layout.second[j]};
      Matrix slopes = difference(sums.regress(measures, predictors, subset.stage()));
      Matrix mean = difference(sums.regress(measures, CONSTANT, subset.stage()));
      Matrix estimates = slopes.plus(mean.minus(slopes.entry(0, 0)).embedRows(columns.length, 0));
      double[] errors = diagnosis.standardErrors(estimates);
      double shift = (units.centre(variable) - cohort.trueUnits().centre(variable)) / units.scale(variable);
      for (int c = 0; c < columns.length; c++) {
        double scale = units.scale(variable) / units.scale(columns[c]);
        boolean exact = errors[c] * errors[c] < ROUNDING * ROUNDING;
        double estimate = estimates.get(c, 0) + (c == 0 ? shift : 0);
        diagnosis.add(Kind.SYSTEMATIC_ERROR, variable, columns[c])
            .wald(exact && Math.abs(estimate) < ROUNDING ? 0 : estimate, exact ? 0 : errors[c] * widening,
                diagnosis.level, value -> value * scale)
            .flagIfSignificant(assumedAbsent && c > 0, layout.proneCount() * columns.length);
      }
    }
  }

  /** The mean change from one reading to later readings by the same instrument. */
  static void drift(Diagnosis diagnosis) {
    Layout layout = diagnosis.layout;
    for (int j = 0; j < layout.proneCount(); j++) {
      Layer layer = diagnosis.cohort.changes(j);
      Regression changes = changes(diagnosis, layer);
      if (changes != null) {
        double mean = changes.coefficients().get(0, 0);
        double scale = diagnosis.cohort.firstUnits().scale(layout.measured[j]);
        double error = diagnosis.standardErrors(changes.coefficients())[0]
            * Math.sqrt(layer.size() / (layer.size() - 1.0));
        diagnosis.add(Kind.DRIFT, layout.measured[j], 0).wald(mean, error, diagnosis.level, value -> value * scale)
            .flagIfSignificant(Math.abs(mean) > SLIGHT_DRIFT * Math.sqrt(changes.residualCovariance().get(0, 0)),
                layout.proneCount());
      }
    }
  }

  /** The changes' mean and variance, or null if there are too few. */
  private static Regression changes(Diagnosis diagnosis, Layer changes) {
    return changes.size() < LEAST_CHANGES ? null
        : diagnosis.moments.of(changes).regress(new int[] {1}, CONSTANT, changes.stage());
  }

  private static Matrix difference(Regression ofBothMeasures) {
    return ofBothMeasures.coefficients().pickColumns(0).minus(ofBothMeasures.coefficients().pickColumns(1));
  }

  private static void describeVariance(Diagnosis diagnosis, Finding finding, Matrix variance, double scale) {
    double value = variance.get(0, 0);
    if (diagnosis.cohort.design().has(Design.Trait.GIVEN_COVARIANCE) || Math.abs(value) <= ROUNDING) {
      finding.estimate(Math.abs(value) <= ROUNDING ? 0 : value * scale);
      return;
    }
    double error = diagnosis.standardErrors(variance)[0];
    // A variance found by subtraction may be near zero or below it, where the log scale means nothing.
    if (diagnosis.cohort.design().has(Design.Trait.BIOMARKERS) && value < 2 * error) {
      finding.wald(value, error, diagnosis.level, limit -> Math.max(0, limit) * scale);
    } else {
      finding.wald(Math.log(value), error / value, diagnosis.level, log -> Math.exp(log) * scale);
    }
    finding.test(Double.NaN, Double.NaN);
  }

  private static void describeCorrelation(Diagnosis diagnosis, Finding finding, Matrix correlation) {
    double value = correlation.get(0, 0);
    if (diagnosis.cohort.design().has(Design.Trait.GIVEN_COVARIANCE) || !(1 - value * value > ROUNDING)) {
      finding.estimate(Math.max(-1, Math.min(1, value)));
    } else {
      finding.wald(Math.log((1 + value) / (1 - value)) / 2,
          diagnosis.standardErrors(correlation)[0] / (1 - value * value), diagnosis.level, Math::tanh);
    }
  }
}

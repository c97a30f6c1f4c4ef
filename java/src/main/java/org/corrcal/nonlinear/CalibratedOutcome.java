package org.corrcal.nonlinear;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Inverses;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Repeats;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.corrcal.design.Design;
import org.corrcal.estimator.Estimator;
import org.corrcal.linear.CalibratedValues;
import org.corrcal.linear.Calibrator;
import org.corrcal.linear.ErrorMoments;
import org.corrcal.linear.RegressionCalibration;
import org.corrcal.moments.Moments;
import org.corrcal.outcome.Evaluation;
import org.corrcal.outcome.OutcomeModel;
import org.corrcal.rows.Layer;
import org.ejml.dense.row.CommonOps_DDRM;

/** The outcome model with each exposure replaced by its calibrated value. It is exact only for a linear model. */
public final class CalibratedOutcome extends OutcomeEstimator {
  private final PlainOutcome naive;
  /** The cohort, with any columns that serve the calibration alone. */
  private final Cohort wide;
  private final Calibrator calibrator;
  /** The linear model's calibration, which divides by the same matrix. */
  private final Estimator linear;

  public CalibratedOutcome(Cohort cohort, Estimator linear) {
    super(cohort);
    naive = PlainOutcome.naive(cohort);
    wide = cohort.calibrating();
    calibrator = Calibrator.of(wide);
    this.linear = linear;
  }

  @Override
  public Matrix denominator(Moments moments) {
    return linear.denominator(moments);
  }

  @Override
  public Matrix trueCovariance(Moments moments) {
    return linear.trueCovariance(moments);
  }

  /** The outcome model at the calibrated values and the estimate. */
  public Evaluation evaluation(Moments moments) {
    return ((ModelFit) solution(moments)).fit;
  }

  @Override
  Solution fit(Moments moments, Solution whole) {
    double[] start = whole == null ? rescaledNaive(moments) : start(whole);
    double[][] values = CalibratedValues.standardised(wide, moments, layout.exposures);
    try {
      return new Calibrated(naive.model.on(naive.model.rows.replacing(layout.exposures, values)), moments, start);
    } catch (Fault failure) {
      // The first measure's columns are not collinear, so calibration has made them so.
      throw "collinear".equals(failure.code()) ? Inverses.unidentified() : failure;
    }
  }

  /** With one measure each and no further columns this is the solution: the calibration is one linear map. */
  private double[] rescaledNaive(Moments moments) {
    try {
      // Called for its checks: it names true columns that do not vary.
      linear.denominator(moments);
    } catch (Fault failure) {
      // The caller has no names for the columns that stand for risk sets.
      throw wide != cohort && "collinear".equals(failure.code()) ? Inverses.unidentified() : failure;
    }
    double[] start = calibrator.map(moments, 1).pick(layout.regressors, layout.regressors).transpose()
        .solve(new Matrix(Dense.column(start(naive.solution(moments))))).toArray();
    start[0] = cohort.family().isCox() ? 0 : start[0];
    return start;
  }

  private Matrix map(Moments moments, Repeats.Group group) {
    return calibrator.map(moments, group).pickRows(layout.regressors);
  }

  /** The covariance of the true exposures about their calibrated values. Without repeats, a biomarker overstates it. */
  public Matrix uncertainty(Moments moments) {
    int[] exposures = layout.measuredExposures();
    if (calibrator instanceof RegressionCalibration) {
      return scatter(moments).minus(biomarkerErrors(moments));
    }
    Matrix errors = new ErrorMoments(wide, moments).covariance;
    Matrix total = Matrix.zeros(exposures.length, exposures.length);
    for (Repeats.Group group : Calibrator.groups(wide)) {
      total = total.plus(map(moments, group).pick(layout.exposures, layout.exposures)
          .times(group.errorsOfMeans(errors).pick(exposures, exposures)).times(moments.of(group.layer).get(0, 0)));
    }
    return total.over(moments.of(cohort.everyone()).total());
  }

  /** Of the second measures about their calibrated values; zero between two that were measured on different rows. */
  private Matrix scatter(Moments moments) {
    int count = layout.measured.length;
    Matrix scatter = Matrix.zeros(count, count);
    for (int[] columns : wide.twoPhase().alike()) {
      scatter = scatter.plus(moments.of(wide.twoPhase().subset(columns))
          .regress(Indices.pick(wide.layout().second, columns), wide.layout().regressors, Layer.SUBSET)
          .residualCovariance().embed(count, count, columns, columns));
    }
    return scatter.pick(layout.measuredExposures(), layout.measuredExposures());
  }

  /** The variances of the biomarkers' own errors, as far as repeats show them. */
  private Matrix biomarkerErrors(Moments moments) {
    double[] variances = new double[layout.exposures.length];
    for (int j = 0; cohort.design().has(Design.Trait.BIOMARKERS) && j < variances.length; j++) {
      Layer changes = cohort.changes(j);
      variances[j] = changes.size() == 0 ? 0 : moments.of(changes).get(1, 1) / moments.of(changes).get(0, 0) / 2;
    }
    return new Matrix(CommonOps_DDRM.diag(variances));
  }

  private final class Calibrated extends ModelFit {
    private final Moments own;

    Calibrated(OutcomeModel model, Moments moments, double[] start) {
      super(model, model.rows, moments, start);
      own = moments;
    }

    /** A change in the calibrated values reaches the score through the linear predictor, and as a factor of it. */
    @Override
    public Function<Moments, Matrix> score() {
      Function<Moments, Matrix> drift = drift(working());
      Function<Moments, Matrix> direct = overGroups(rows.select(new int[] {0}).reweighted(fit.residuals()),
          (change, products) -> change.times(products.transpose()));
      Function<Moments, Matrix> total = super.score();
      return moments -> total.apply(moments).plus(direct.apply(moments)).minus(drift.apply(moments));
    }

    @Override
    Function<Moments, Matrix> drift(Layer slopes) {
      Matrix coefficients = new Matrix(Dense.column(fit.coefficients));
      return overGroups(slopes, (change, products) -> products.times(change.transpose().times(coefficients)));
    }

    /** Sums a term in the change in each group's map, and in its products of these columns with the first measure. */
    private Function<Moments, Matrix> overGroups(Layer columns, BinaryOperator<Matrix> term) {
      List<Function<Moments, Matrix>> parts = new ArrayList<>();
      for (Repeats.Group group : Calibrator.groups(wide)) {
        Layer layer = group.layer;
        Matrix products = products(columns.atPeopleOf(layer), layer, own);
        Matrix fitted = map(own, group).constant();
        parts.add(moments -> term.apply(map(moments, group).minus(fitted), products));
      }
      return moments -> parts.stream().map(part -> part.apply(moments)).reduce(Matrix::plus).orElseThrow();
    }
  }
}

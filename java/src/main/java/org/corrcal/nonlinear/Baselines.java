package org.corrcal.nonlinear;

import java.util.function.Function;
import java.util.stream.IntStream;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.corrcal.estimator.Derived;
import org.corrcal.estimator.DownweightedRecords;
import org.corrcal.estimator.Estimator;
import org.corrcal.linear.Prediction;
import org.corrcal.moments.Moments;
import org.corrcal.outcome.PartialLikelihood;
import org.corrcal.rows.Layer;
import org.corrcal.rows.Units;
import org.ejml.data.DMatrixRMaj;

/**
 * A Cox model's coefficients followed by some of its cumulative baseline hazards, as one estimator, so that every kind
 * of variance gives their joint covariance. The baseline is at the regressors' {@link #centres}.
 */
public final class Baselines extends Estimator {
  private final OutcomeEstimator model;
  /** Null unless the regressors are to be the first measure. */
  private final Prediction prediction;
  /** With a prediction, the row of the calibration's regressors that each hazard is for. */
  private final Matrix atBaselines;
  private final int[] strata;
  private final double[] times;

  /** A hazard for each pair of a stratum and a time. */
  public Baselines(Estimator model, int[] strata, double[] times) {
    super(model.cohort);
    Fault.require(cohort.family().isCox() && strata.length == times.length, "Give a Cox model, and pairs.");
    prediction = model instanceof Prediction ? (Prediction) model : null;
    this.model = (OutcomeEstimator) (prediction == null ? model : prediction.model);
    this.strata = strata;
    this.times = times;
    atBaselines = prediction == null ? null : baselineRows();
  }

  /** For each coefficient, the value of its regressor at the baseline. */
  public double[] centres() {
    return IntStream.rangeClosed(1, model.size()).mapToDouble(units()::centre).toArray();
  }

  /** The share of each hazard that is left to a row with an event at that time. It is 1 but for Efron's ties. */
  public double[] sharesAtEvents(Moments moments) {
    PartialLikelihood fit = (PartialLikelihood) model.root(moments).solution.root();
    double[] whole = fit.baselines(strata, times);
    double[] spared = fit.spared(strata, times);
    return IntStream.range(0, times.length).mapToDouble(t -> spared[t] > 0 ? 1 - spared[t] / whole[t] : 1).toArray();
  }

  @Override
  public Matrix solve(Moments moments) {
    OutcomeEstimator.Root root = model.root(moments);
    Matrix coefficients = new Matrix(Dense.column(root.solution.root().coefficients));
    Matrix[] linear = new Matrix[1];
    return new Matrix(stacked(coefficients, hazards(root), moments).value(), (into, left, right, transposed) -> {
      linear[0] = linear[0] == null ? near(root, moments, root::linear).apply(moments) : linear[0];
      linear[0].pull(into, left, right, transposed);
    });
  }

  @Override
  public Estimator held(Moments moments) {
    OutcomeEstimator.Root root = model.root(moments);
    return new Derived(this, size(), near(root, moments, root.step()), units());
  }

  @Override
  public int size() {
    return model.size() + times.length;
  }

  @Override
  public DownweightedRecords downweighted() {
    return model.downweighted();
  }

  @Override
  public int[] mainCoefficients() {
    return model.mainCoefficients();
  }

  @Override
  public Units units() {
    return (prediction == null ? model : prediction).units().followedBy(times.length);
  }

  /** The constant, zeros for the model's regressors, and the stratum's means of the calibration's others. */
  private Matrix baselineRows() {
    Cohort wide = prediction.cohort.calibrating();
    int width = wide.layout().regressors.length;
    DMatrixRMaj rows = new DMatrixRMaj(times.length, width);
    IntStream.range(0, times.length).forEach(t -> rows.set(t, 0, 1));
    for (int column = layout.regressors.length; column < width; column++) {
      double[] means = wide.stratumMeans(column);
      for (int t = 0; t < times.length; t++) {
        rows.set(t, column, strata[t] < means.length ? means[strata[t]] : 0);
      }
    }
    return new Matrix(rows);
  }

  private Matrix hazards(OutcomeEstimator.Root root) {
    PartialLikelihood fit = (PartialLikelihood) root.solution.root();
    return new Matrix(Dense.column(fit.baselines(strata, times)));
  }

  /** The estimates under nearby moments, given the coefficients there. */
  private Function<Moments, Matrix> near(OutcomeEstimator.Root root, Moments own, Function<Moments, Matrix> step) {
    ModelFit solution = (ModelFit) root.solution;
    double[][] byWeight = new double[times.length][];
    double[][] byPredictor = new double[times.length][];
    for (int t = 0; t < times.length; t++) {
      double[][] derivatives = ((PartialLikelihood) solution.fit).baselineDerivatives(strata[t], times[t]);
      byWeight[t] = derivatives[0];
      byPredictor[t] = derivatives[1];
    }
    int[] each = Indices.range(1, times.length + 1);
    Layer slopes = solution.rows.with(byPredictor);
    Matrix byCoefficients = ModelFit.products(slopes, solution.rows, own).pickRows(each);
    Function<Moments, Matrix> total = solution.total(byWeight);
    Function<Moments, Matrix> drift = solution.drift(slopes);
    Matrix fitted = new Matrix(Dense.column(solution.fit.coefficients));
    Matrix hazards = hazards(root).times(Matrix.identity(1).plus(root.missedShare()));
    int[] regressors = Indices.range(1, fitted.rows());
    return moments -> {
      Matrix coefficients = step.apply(moments);
      Matrix moved = byCoefficients.pickColumns(regressors).times(coefficients.minus(fitted).pickRows(regressors));
      return stacked(coefficients,
          hazards.plus(total.apply(moments)).plus(moved).plus(drift.apply(moments).pickRows(each)), moments);
    };
  }

  private Matrix stacked(Matrix coefficients, Matrix hazards, Moments moments) {
    int count = model.size();
    int[] regressors = Indices.range(1, count + 1);
    Matrix slopes = coefficients.pickRows(regressors);
    Matrix baselines = hazards;
    if (prediction != null) {
      Matrix mapped = prediction.map(moments).pickColumns(regressors).times(slopes);
      slopes = mapped.pickRows(regressors);
      baselines = hazards.timesExp(atBaselines.times(mapped));
    }
    return slopes.embedRows(size(), Indices.range(0, count))
        .plus(baselines.embedRows(size(), Indices.range(count, size())));
  }
}

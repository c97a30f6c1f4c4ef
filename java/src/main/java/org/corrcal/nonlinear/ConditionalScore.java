package org.corrcal.nonlinear;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Inverses;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Repeats;
import org.corrcal.core.Fault;
import org.corrcal.design.Design;
import org.corrcal.design.Response;
import org.corrcal.linear.Calibrator;
import org.corrcal.moments.Moments;
import org.corrcal.outcome.Equations;
import org.corrcal.outcome.Newton;
import org.corrcal.outcome.NoisyScore;
import org.corrcal.rows.Blocks;
import org.corrcal.rows.Layer;
import org.ejml.data.DMatrixRMaj;

/** Solves the {@link NoisyScore}, from the calibration estimate. It is consistent when the errors are normal. */
public final class ConditionalScore extends OutcomeEstimator {
  private final CalibratedOutcome calibration;
  private final Response response;
  private final Layer everyone;

  public ConditionalScore(Cohort cohort, CalibratedOutcome calibration) {
    super(cohort);
    this.calibration = calibration;
    response = cohort.firstResponse();
    everyone = cohort.everyone().select(layout.regressors);
  }

  @Override
  public Matrix denominator(Moments moments) {
    return calibration.denominator(moments);
  }

  @Override
  public Matrix trueCovariance(Moments moments) {
    return calibration.trueCovariance(moments);
  }

  /** The squared residuals over the variance that the model gives them, and that ratio's standard error. */
  public double[] dispersion(Moments moments) {
    double[][] parts = ((Point) solution(moments)).parts();
    double[] weights = moments.sharedWeights(everyone);
    double[] squares = Dense.multiply(Dense.multiply(parts[NoisyScore.R].clone(), parts[NoisyScore.R]), weights);
    double[] negated = Dense.multiply(parts[NoisyScore.R_BY_PREDICTOR], weights);
    double total = -StatUtils.sum(negated);
    double ratio = StatUtils.sum(squares) / total;
    double[] misfit = Dense.add(Dense.column(squares), ratio, Dense.column(negated)).data;
    return new double[] {ratio, Math.sqrt(Dense.dot(misfit, misfit)) / total};
  }

  @Override
  Solution fit(Moments moments, Solution whole) {
    double[] start = start(whole == null ? calibration.solution(moments) : whole);
    Matrix errors = errors(moments).constant();
    try {
      return Newton.solve(coefficients -> new Point(coefficients, errors, moments), start, Layer.COHORT);
    } catch (Fault noRoot) {
      // The score also fades as the slopes grow without limit, which says nothing about separation.
      throw new Fault("score", Layer.COHORT, new int[0], "The score has no root near the calibration estimate.");
    }
  }

  private Matrix errors(Moments moments) {
    return cohort.design().has(Design.Trait.GIVEN_COVARIANCE) ? cohort.knownErrorCovariance()
        : cohort.repeats().errorCovariance(moments);
  }

  /** The covariance of the errors in a group's regressors, given that of one measure's errors. */
  private Matrix errorsIn(Repeats.Group group, Matrix errors) {
    int count = layout.regressors.length;
    return group.errorsOfMeans(errors).pick(layout.measuredExposures(), layout.measuredExposures())
        .embed(count, count, layout.exposures, layout.exposures);
  }

  /** What to do with a row's parts, given its group's c. */
  private interface Visitor {
    void visit(int person, double[] parts, double[][] block, int at, double[] shift);
  }

  private final class Point extends Equations implements Solution {
    private final int count = layout.regressors.length;
    private final Matrix errors;
    private final Moments moments;
    private final Matrix beta;
    private Matrix score;
    private Matrix information;
    private Matrix squares;
    /** For each group, the derivative of the score by its c. */
    private final Map<Repeats.Group, Matrix> byShifts = new LinkedHashMap<>();

    Point(double[] coefficients, Matrix errors, Moments moments) {
      super(coefficients);
      this.errors = errors;
      this.moments = moments;
      beta = new Matrix(Dense.column(coefficients));
      score = Matrix.zeros(count, 1);
      information = Matrix.zeros(count, count);
      squares = information;
      Calibrator.groups(cohort).forEach(this::add);
    }

    @Override
    public double[] total() {
      return score.toArray();
    }

    @Override
    public DMatrixRMaj information() {
      return information.value();
    }

    @Override
    public Equations root() {
      return this;
    }

    @Override
    public Function<Moments, Matrix> score() {
      double[] residuals = new double[response.values.length];
      double[][] own = new double[layout.exposures.length][residuals.length];
      Calibrator.groups(cohort).forEach(group -> sweep(group, (person, parts, block, at, shift) -> {
        residuals[person] = parts[NoisyScore.R];
        for (int e = 0; e < own.length; e++) {
          int j = layout.exposures[e];
          own[e][person] = parts[NoisyScore.R] * block[j][at] + parts[NoisyScore.T] * shift[j];
        }
      }));
      // An exact regressor's score is its value times the residual, and need not be held.
      Layer layer = everyone.with(IntStream.range(0, count).mapToObj(j -> everyone.formula(j).times(residuals)))
          .replacing(Arrays.stream(layout.exposures).map(j -> j + 1).toArray(), own);
      return others -> {
        Matrix change = errors(others).minus(errors);
        return byShifts.keySet().stream().map(group -> byShifts.get(group).times(errorsIn(group, change).times(beta)))
            .reduce(ModelFit.totals(others.of(layer)), Matrix::plus);
      };
    }

    @Override
    public Layer working() {
      double[] variances = new double[response.values.length];
      double[][] means = new double[layout.exposures.length][variances.length];
      Calibrator.groups(cohort).forEach(group -> sweep(group, (person, parts, block, at, shift) -> {
        variances[person] = -parts[NoisyScore.R_BY_PREDICTOR];
        for (int e = 0; e < means.length; e++) {
          means[e][person] = block[layout.exposures[e]][at];
        }
      }));
      return everyone.replacing(layout.exposures, means).reweighted(variances);
    }

    @Override
    protected DMatrixRMaj inverse(String stage) {
      return Inverses.of(information());
    }

    @Override
    protected DMatrixRMaj metric() {
      return squares.value();
    }

    /** Deuflhard's test: the step that would follow, by this point's information, must be the shorter. */
    @Override
    protected boolean isOvershot(double[] step, Equations reached) {
      Matrix next = information.solve(new Matrix(Dense.column(reached.total())));
      return !(squares.transformedBy(next.transpose()).get(0, 0)
          < squares.transformedBy(new Matrix(Dense.column(step)).transpose()).get(0, 0));
    }

    /** Everyone's parts, an array for each. */
    double[][] parts() {
      double[][] all = new double[NoisyScore.PARTS][response.values.length];
      Calibrator.groups(cohort).forEach(group -> sweep(group, (person, parts, block, at, shift) -> {
        for (int part = 0; part < all.length; part++) {
          all[part][person] = parts[part];
        }
      }));
      return all;
    }

    private void add(Repeats.Group group) {
      Matrix sums = sweep(group, (person, parts, block, at, shift) -> { });
      Matrix shift = shift(group);
      Matrix own = sums.pick(layout.regressors, layout.regressors);
      Matrix byNoise = part(sums, NoisyScore.R_BY_NOISE).plus(shift.times(sums.get(0, count + NoisyScore.T_BY_NOISE)));
      double alongShift = sums.get(0, count + NoisyScore.T);
      Matrix byShift = byNoise.times(beta.transpose()).plus(Matrix.identity(count).times(alongShift));
      score = score.plus(part(sums, NoisyScore.R)).plus(shift.times(alongShift));
      squares = squares.plus(own);
      byShifts.put(group, byShift);
      information = information.plus(own).minus(shift.times(part(sums, NoisyScore.T_BY_PREDICTOR).transpose()))
          .minus(byNoise.times(shift.transpose())).minus(byShift.times(errorsIn(group, errors)));
    }

    /** The total of one part times the regressors. */
    private Matrix part(Matrix sums, int part) {
      return sums.pick(layout.regressors, new int[] {count + part});
    }

    private Matrix shift(Repeats.Group group) {
      return errorsIn(group, errors).times(beta);
    }

    /** The cross-products of the regressors and of each part over the row's variance, weighted by that variance. */
    private Matrix sweep(Repeats.Group group, Visitor visitor) {
      Layer rows = group.layer.select(layout.regressors);
      double[] shift = shift(group).toArray();
      double noise = Dense.dot(shift, coefficients);
      return new Matrix(Blocks.crossProducts(rows.size(), count + NoisyScore.PARTS, moments.threads(),
          (from, size, block, weights, worker) -> {
            rows.read(from, size, block);
            moments.readWeights(rows, from, size, weights);
            double[] parts = new double[NoisyScore.PARTS];
            for (int i = 0; i < size; i++) {
              int person = rows.person(from + i);
              double predictor = response.offset(person);
              for (int j = 0; j < count; j++) {
                predictor += coefficients[j] * block[j][i];
              }
              predictor = weights[i] == 0 ? 0 : predictor;
              NoisyScore.evaluate(cohort.family(), response.values[person], predictor, noise, parts);
              visitor.visit(person, parts, block, i, shift);
              double variance = -parts[NoisyScore.R_BY_PREDICTOR];
              weights[i] *= variance;
              for (int part = 0; part < parts.length; part++) {
                block[count + part][i] = parts[part] / variance;
              }
            }
          }));
    }
  }
}

package org.corrcal.outcome;

import java.util.Arrays;
import java.util.function.Function;
import org.apache.commons.math3.stat.StatUtils;
import org.corrcal.algebra.Dense;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.corrcal.design.Family;
import org.corrcal.design.Response;
import org.corrcal.rows.Blocks;
import org.corrcal.rows.ComputedColumn;
import org.corrcal.rows.Layer;
import org.ejml.data.DMatrixRMaj;

/** Logistic or log-linear regression. */
final class Glm extends OutcomeModel {
  /** A floor that keeps a residual over its variance finite, and changes no sum. */
  static final double LEAST_VARIANCE = 1e-200;

  private final boolean logistic;
  private final double[] offsets;

  Glm(Family family, Layer rows, Response response) {
    super(family, rows, response);
    logistic = family == Family.LOGISTIC;
    offsets = response.get(Response.Companion.OFFSET);
  }

  @Override
  Function<double[], Evaluation> under(double[] weights, int threads) {
    return coefficients -> new Point(coefficients, weights, threads);
  }

  @Override
  public OutcomeModel on(Layer others) {
    return new Glm(family, others, response);
  }

  @Override
  double[] nullFit(double[] weights) {
    double total = StatUtils.sum(weights);
    double mean = Dense.dot(weights, response.values) / total;
    if (!(mean > 0) || logistic && mean >= 1) {
      throw new Fault("separation", rows.stage(), new int[] {0}, "The outcome is constant in the " + rows.stage());
    }
    double[] start = new double[rows.width()];
    start[0] = Math.log(logistic ? mean / (1 - mean) : mean);
    if (offsets != null) {
      start[0] -= logistic ? Dense.dot(weights, offsets) / total
          : Math.log(Dense.dot(weights, Arrays.stream(offsets).map(Math::exp).toArray()) / total);
    }
    return start;
  }

  /** y - expit(predictor), with all its digits even in the tails. {@code odds} is exp(-|predictor|). */
  static double logisticResidual(double y, double predictor, double odds) {
    double tail = odds / (1 + odds);
    return predictor < 0 ? y - tail : y - 1 + tail;
  }

  static double logisticVariance(double odds) {
    return odds / ((1 + odds) * (1 + odds));
  }

  private final class Point extends Evaluation {
    private DMatrixRMaj sums;
    private double[] residuals;
    private double[] variances;

    Point(double[] coefficients, double[] weights, int threads) {
      super(coefficients, weights, threads);
    }

    @Override
    public double[] total() {
      return Dense.pick(sums(), Indices.range(0, rows.width()), new int[] {rows.width()}).data;
    }

    @Override
    public DMatrixRMaj information() {
      return Dense.pick(sums(), Indices.range(0, rows.width()), Indices.range(0, rows.width()));
    }

    @Override
    public double[] residuals() {
      if (residuals == null) {
        residuals = new double[rows.size()];
        variances = predictors(rows, offsets, new double[rows.size()]);
        link(0, rows.size(), variances, residuals);
      }
      return residuals;
    }

    @Override
    ComputedColumn score(int column) {
      return rows.formula(column).times(residuals());
    }

    @Override
    public Layer working(Layer weighted) {
      residuals();
      return weighted.reweighted(variances);
    }

    @Override
    public double shrinkage() {
      if (!logistic) {
        return 0;
      }
      residuals();
      double squares = 0;
      for (int i = 0; i < variances.length; i++) {
        squares += variances[i] * weights[i] * variances[i];
      }
      return squares / Dense.dot(variances, weights);
    }

    /** One pass gives both: the score is the weighted cross-product of the regressors with residual / variance. */
    private DMatrixRMaj sums() {
      if (sums == null) {
        int width = rows.width();
        sums = Blocks.crossProducts(rows.size(), width + 1, threads, (from, count, block, blockWeights, worker) -> {
          rows.read(from, count, block);
          double[] ratios = block[width];
          Arrays.fill(ratios, 0);
          predict(block, coefficients, offsets, from, count, blockWeights);
          link(from, count, blockWeights, ratios);
          for (int i = 0; i < count; i++) {
            double variance = Math.max(blockWeights[i], LEAST_VARIANCE);
            blockWeights[i] = weights[from + i] * variance;
            ratios[i] /= variance;
          }
        });
      }
      return sums;
    }

    /** Turns the predictors of the rows from {@code from} into variances. A row without weight gets zeros. */
    private void link(int from, int count, double[] predictors, double[] into) {
      for (int i = 0; i < count; i++) {
        double y = response.values[from + i];
        if (weights[from + i] == 0) {
          predictors[i] = 0;
        } else if (logistic) {
          double odds = Math.exp(-Math.abs(predictors[i]));
          into[i] = logisticResidual(y, predictors[i], odds);
          predictors[i] = logisticVariance(odds);
        } else {
          predictors[i] = Math.exp(predictors[i]);
          into[i] = y - predictors[i];
        }
      }
    }
  }
}

package org.corrcal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.corrcal.core.Indices;
import org.corrcal.likelihood.mixture.Column;
import org.corrcal.likelihood.mixture.Parameters;
import org.corrcal.likelihood.mixture.Predictor;
import org.corrcal.likelihood.numerics.LeastSquares;
import org.corrcal.likelihood.numerics.NormalScores;

/**
 * One true exposure given the covariates. The log density of its score s is a quadratic, whose two coefficients are
 * linear in the covariates, plus penalised cubic bends. Each bend also varies with the covariates' prediction of the
 * exposure, so that they can shift a distribution with a sharp edge and not only tilt it.
 */
final class ExposureModel {
  /** Two on each side of the median. The first turns between scores 0 and 1, and the second between 1 and 2. */
  private static final int BENDS = 4;
  /** Ridges, so light that they only keep finite what the data say nothing of. */
  private static final double MEAN_PENALTY = 0.01;
  private static final double SPREAD_PENALTY = 2;
  private static final double SQUARE_PENALTY = 0.02;
  private static final double BEND_PENALTY = 0.002;
  /** A coefficient so many times the moments' precision describes a spike, not a distribution. */
  private static final double SPIKE = 1000;

  final NormalScores map;
  /** The standard deviation of the score, given the covariates. */
  final double scoreDeviation;
  /** The reading less its prediction from the covariates. */
  final Column residual;
  private final List<Shape> shapes = new ArrayList<>();
  private final Parameters parameters;

  /** {@code covariates} are white. {@code cohort} regresses on them among the {@code people}. */
  ExposureModel(ErrorModel.Location location, double trueVariance, Column[] covariates, LeastSquares cohort,
      int[] people, double[] weights, Parameters parameters) {
    this.parameters = parameters;
    double[] line = cohort.fit(Column.of(location.centres));
    double[] predicted = cohort.predict(line, weights.length);
    double mean = line[covariates.length];
    double variance = trueVariance + Arrays.stream(line, 0, covariates.length).map(slope -> slope * slope).sum();
    residual = i -> location.centres[i] - predicted[i];
    double[] shrunk = Arrays.stream(people).mapToDouble(i -> predicted[i]
        + residual.at(i) * Math.sqrt(trueVariance / (trueVariance + location.spreads[i] * location.spreads[i])))
        .toArray();
    map = new NormalScores(shrunk, Indices.pick(weights, people), Math.sqrt(variance));
    scoreDeviation = Math.sqrt(trueVariance / variance);

    double precision = variance / trueVariance;
    double deviation = Math.sqrt(variance);
    Column index = i -> (predicted[i] - mean) / deviation;
    Column square = i -> index.at(i) * index.at(i);
    Shape linear = shape(s -> s).add(parameters.add(0), Column.ONE);
    Shape quadratic = shape(s -> s * s / 2).add(parameters.add(-precision), Column.ONE);
    for (int j = 0; j < covariates.length; j++) {
      linear.add(parameters.add(precision * line[j] / deviation, MEAN_PENALTY), covariates[j]);
      quadratic.add(parameters.add(0, SPREAD_PENALTY), covariates[j]);
    }
    if (covariates.length > 0) {
      linear.add(parameters.add(0, SQUARE_PENALTY), square);
      quadratic.add(parameters.add(0, SQUARE_PENALTY), square);
    }
    for (int b = 0; b < BENDS; b++) {
      double side = b % 2 == 0 ? 1 : -1;
      int start = b / 2;
      Shape bend = shape(s -> bend(side * s - start)).add(parameters.add(0, BEND_PENALTY), Column.ONE);
      if (covariates.length > 0) {
        bend.add(parameters.add(0, BEND_PENALTY), index);
      }
    }
  }

  /** Whether the density has shrunk to a point. Sums over nodes cannot normalise that, and gain without limit. */
  boolean hasCollapsed() {
    return shapes.stream().anyMatch(shape ->
        Math.abs(parameters.get(shape.coefficients.get(0))) * scoreDeviation * scoreDeviation > SPIKE);
  }

  /** Its curvature rises from 0 to 1 over one unit, and stays there. */
  private static double bend(double past) {
    double beyond = Math.max(past - 1, 0);
    return past <= 0 ? 0 : (past * past * past - beyond * beyond * beyond) / 6;
  }

  private Shape shape(DoubleUnaryOperator function) {
    shapes.add(new Shape(function));
    return shapes.get(shapes.size() - 1);
  }

  void addTo(Predictor logDensity, Column score) {
    for (Shape shape : shapes) {
      Column ofNode = k -> shape.function.applyAsDouble(score.at(k));
      for (int t = 0; t < shape.columns.size(); t++) {
        logDensity.add(shape.coefficients.get(t), ofNode, shape.columns.get(t));
      }
    }
  }

  private static final class Shape {
    final DoubleUnaryOperator function;
    final List<Integer> coefficients = new ArrayList<>();
    final List<Column> columns = new ArrayList<>();

    Shape(DoubleUnaryOperator function) {
      this.function = function;
    }

    Shape add(int coefficient, Column column) {
      coefficients.add(coefficient);
      columns.add(column);
      return this;
    }
  }
}

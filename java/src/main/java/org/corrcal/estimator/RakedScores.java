package org.corrcal.estimator;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Matrix;
import org.corrcal.algebra.Regression;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Layer;
import org.corrcal.cohort.Moments;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.corrcal.outcome.Evaluation;
import org.ejml.dense.row.CommonOps_DDRM;

/** Rakes a subset to the cohort's scores under an outcome model, which total zero. */
public final class RakedScores {
  /** The fit to the first measure whose scores these are. */
  final Evaluation first;
  private final Moments moments;
  private final Layer everyone;
  private final int[] people;
  private final double[] trust;
  /** For the subset's rows, the scores of every coefficient. */
  private final double[][] scores;
  private final double[] factors;
  /** The coefficients whose scores are raked to. */
  private int[] columns;
  /** The logarithm of a row's factor is its scores times these, and a constant. */
  private final double[] tilt;
  private FirstStage firstStage;

  /**
   * Finds the weights.
   *
   * @param trust what each person's weight was multiplied by for {@code first}, or null
   * @param lenient whether to do without the scores whose totals cannot be reached, rather than fail
   */
  RakedScores(Cohort cohort, Moments moments, Evaluation first, double[] trust, boolean lenient) {
    this.first = first;
    this.moments = moments;
    this.trust = trust;
    everyone = cohort.everyone().select(cohort.layout().regressors);
    people = cohort.sampling().subsetPeople();
    scores = trusted(first.scores(people), trust == null ? null : Indices.pick(trust, people));
    columns = Indices.range(cohort.family().isCox() ? 1 : 0, scores.length);
    tilt = new double[scores.length];
    factors = rake(moments.weights(cohort.twoPhase().subset()), StatUtils.sum(moments.weights(everyone)), lenient);
  }

  /** The standardised auxiliaries of the subset's rows, the constant first. */
  public double[][] auxiliaries() {
    double[][] auxiliaries = new double[columns.length + 1][];
    auxiliaries[0] = Dense.filled(people.length, 1);
    for (int j = 0; j < columns.length; j++) {
      auxiliaries[j + 1] = Dense.scale(1 / spread(columns[j]), Dense.column(scores[columns[j]])).data;
    }
    return auxiliaries;
  }

  /** What raking multiplies each subset row's weight by. */
  public double[] factors() {
    return factors;
  }

  /**
   * The raked totals of some values of the subset's rows, under other moments: their regression on the auxiliaries, at
   * the means to which those moments move the auxiliaries. Like the information, it has the subset's own weight.
   */
  Function<Moments, Matrix> total(Layer raked, double[][] values) {
    if (firstStage == null) {
      firstStage = new FirstStage(raked);
    }
    Layer subset = raked.with(Stream.concat(Arrays.stream(columns).mapToObj(j -> scores[j]), Arrays.stream(values))
        .toArray(double[][]::new));
    int[] auxiliaries = Indices.range(0, columns.length + 1);
    Function<Moments, Regression> regression = others -> others.of(subset)
        .regress(Indices.range(auxiliaries.length, subset.width()), auxiliaries, Layer.SUBSET);
    Matrix retilt = regression.apply(moments).residualMap().constant().times(firstStage.retilt(subset));
    return others -> {
      Matrix step = firstStage.meanStep(others);
      Matrix means = Matrix.identity(1).embedRows(auxiliaries.length, 0).plus(
          firstStage.information.pickRows(columns).times(step).embedRows(auxiliaries.length,
              Indices.range(1, auxiliaries.length)));
      return regression.apply(others).coefficients().transpose().times(means).minus(retilt.times(step))
          .times(others.of(subset).total());
    };
  }

  private double[] rake(double[] weights, double total, boolean lenient) {
    while (columns.length > 0) {
      try {
        RakingSolver solver = new RakingSolver(auxiliaries(), weights, total);
        for (int j = 0; j < columns.length; j++) {
          tilt[columns[j]] = solver.lambda[j + 1] / spread(columns[j]);
        }
        return solver.factors;
      } catch (Fault unreachable) {
        int culprit = columns[unreachable.columns()[0]];
        if (!lenient) {
          throw new Fault(unreachable.code(), unreachable.stage(), new int[] {culprit}, unreachable.getMessage());
        }
        columns = Arrays.stream(columns).filter(column -> column != culprit).toArray();
      }
    }
    return Dense.filled(weights.length, total / StatUtils.sum(weights));
  }

  private double spread(int column) {
    double spread = Math.sqrt(Dense.dot(scores[column], scores[column]) / people.length);
    return spread > 0 ? spread : 1;
  }

  private static double[][] trusted(double[][] scores, double[] trust) {
    for (int j = 0; trust != null && j < scores.length; j++) {
      Dense.multiply(scores[j], trust);
    }
    return scores;
  }

  /** How the first fit, and with it every auxiliary, moves. A score's derivative is taken from its working row. */
  private final class FirstStage {
    private final Layer cohortScores = everyone.with(trusted(first.scores(null), trust));
    /** The subset's working rows, under the raked weights. */
    private final Layer seen;
    /** Minus the derivative of the subset's raked totals of the scores, by the first fit's coefficients. */
    private final Matrix information;

    FirstStage(Layer raked) {
      Layer working = first.working(trust == null ? everyone : everyone.reweighted(trust));
      double[] expansions = moments.weights(raked);
      double[] weights = moments.weights(everyone.at(people));
      Arrays.setAll(expansions, member -> weights[member] > 0 ? expansions[member] / weights[member] : 0);
      seen = working.at(people).reweighted(expansions);
      information = new Matrix(first.information()).plus(moments.of(seen)).minus(moments.of(working)).constant();
    }

    /** The change in its coefficients, over the cohort's weight. */
    Matrix meanStep(Moments others) {
      Matrix sums = others.of(cohortScores);
      return new Matrix(first.information()).solve(ModelFit.totals(sums)).over(sums.total());
    }

    /** Minus the derivative of these columns' totals by its coefficients, through the factors at a fixed tilt. */
    Matrix retilt(Layer subset) {
      double[][] rows = seen.readAll();
      double[] along = new double[people.length];
      for (int j = 0; j < tilt.length; j++) {
        CommonOps_DDRM.addEquals(Dense.column(along), tilt[j], Dense.column(rows[j]));
      }
      return ModelFit.products(seen.reweighted(along), subset, moments).transpose();
    }
  }
}

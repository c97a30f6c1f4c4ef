package org.corrcal.nonlinear;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Inverses;
import org.corrcal.algebra.Matrix;
import org.corrcal.algebra.Regression;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.corrcal.moments.Moments;
import org.corrcal.outcome.Evaluation;
import org.corrcal.raking.RakingSolver;
import org.corrcal.rows.Layer;
import org.ejml.dense.row.CommonOps_DDRM;

/** Rakes a subset to the cohort's scores under an outcome model, which total zero. */
public final class RakedScores {
  /** The fit to the first measure whose scores these are. */
  final Evaluation first;
  private final Moments moments;
  private final Layer everyone;
  /** The regressors of that fit. */
  private final int[] recorded;
  private final int[] people;
  private final double[] trust;
  /** For the subset's rows, the scores of every coefficient. */
  private final double[][] scores;
  private final double[] factors;
  /** The coefficients whose scores are raked to. */
  private int[] columns;
  /** The logarithm of a row's factor is its scores times these, and a constant. */
  private final double[] tilt;
  private final boolean adaptive;
  /** These are made when a variance first needs them. {@code shift} takes mean scores to the auxiliaries' targets. */
  private Layer cohortScores;
  private Matrix shift;
  /** The first fit's working rows in the subset. */
  private Layer seen;

  /**
   * Finds the weights.
   *
   * @param trust what each person's weight was multiplied by for {@code first}, or null
   * @param adaptive whether to do without the scores whose totals cannot be reached, rather than fail
   */
  RakedScores(Cohort cohort, Moments moments, Evaluation first, double[] trust, boolean adaptive) {
    this.adaptive = adaptive;
    this.first = first;
    this.moments = moments;
    this.trust = trust;
    recorded = cohort.layout().recorded;
    everyone = cohort.everyone().select(recorded);
    people = cohort.sampling().subsetPeople();
    scores = trusted(first.scores(people), trust == null ? null : Indices.pick(trust, people));
    columns = Indices.range(cohort.family().isCox() ? 1 : 0, scores.length);
    tilt = new double[scores.length];
    factors = rake(moments.weights(cohort.twoPhase().subset()), moments.totalWeight(everyone));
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
    if (cohortScores == null) {
      cohortScores = everyone.with(first.scores().map(score -> trust == null ? score : score.times(trust)));
      shift = adaptive || columns.length == 0 ? exactShift(raked) : surveyShift(raked);
    }
    Layer subset = raked.with(Stream.concat(Arrays.stream(columns).mapToObj(j -> scores[j]), Arrays.stream(values))
        .toArray(double[][]::new));
    int[] auxiliaries = Indices.range(0, columns.length + 1);
    Function<Moments, Regression> regression = others -> others.of(subset)
        .regress(Indices.range(auxiliaries.length, subset.width()), auxiliaries, Layer.SUBSET);
    Matrix direct = adaptive ? regression.apply(moments).residualMap().times(retilt(subset)).constant()
        : Matrix.zeros(values.length, scores.length);
    return others -> {
      Matrix sums = others.of(cohortScores);
      Matrix mean = ModelFit.totals(sums).over(sums.total());
      Matrix target = Matrix.identity(1).embedRows(auxiliaries.length, 0)
          .plus(shift.times(mean).embedRows(auxiliaries.length, Indices.range(1, auxiliaries.length)));
      return regression.apply(others).coefficients().transpose().times(target).minus(direct.times(mean))
          .times(others.of(subset).total());
    };
  }

  private double[] rake(double[] weights, double total) {
    while (columns.length > 0) {
      try {
        RakingSolver solver = new RakingSolver(auxiliaries(), weights, total);
        for (int j = 0; j < columns.length; j++) {
          tilt[columns[j]] = solver.lambda[j + 1] / spread(columns[j]);
        }
        return solver.factors;
      } catch (Fault unreachable) {
        int culprit = columns[unreachable.columns()[0]];
        if (!adaptive) {
          throw new Fault(unreachable.code(), unreachable.stage(), new int[] {recorded[culprit]},
              unreachable.getMessage());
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

  /**
   * The survey package estimates the variance of the cohort's scores from the raked subset. This map, which tends to
   * the identity, gives them that variance, so that the sandwich is the one that its users know.
   */
  private Matrix surveyShift(Layer raked) {
    int[] places = Arrays.stream(columns).map(column -> column + 1).toArray();
    Layer squared = cohortScores.reweighted(moments.sharedWeights(everyone));
    Matrix ofSubset = moments.of(asRaked(squared, raked)).pick(places, places);
    Matrix ratio = moments.of(squared).pick(places, places).solve(ofSubset).transpose();
    return new Matrix(Inverses.squareRoot(ratio.value())).embedColumns(scores.length, columns);
  }

  /** The mean scores move the first fit, and that moves each auxiliary as its working row says. */
  private Matrix exactShift(Layer raked) {
    Layer working = first.working(trust == null ? everyone : everyone.reweighted(trust));
    seen = asRaked(working, raked);
    Matrix information = new Matrix(first.information());
    return information.plus(moments.of(seen)).minus(moments.of(working)).pickRows(columns)
        .times(information.solve(Matrix.identity(scores.length))).constant();
  }

  /** Moving the auxiliaries also moves the factors, at a fixed tilt: minus the effect of that on these totals. */
  private Matrix retilt(Layer subset) {
    double[][] rows = seen.readAll();
    double[] along = new double[people.length];
    for (int j = 0; j < tilt.length; j++) {
      CommonOps_DDRM.addEquals(Dense.column(along), tilt[j], Dense.column(rows[j]));
    }
    Matrix products = ModelFit.products(seen.reweighted(along), subset, moments);
    return new Matrix(first.information()).solve(products).transpose();
  }

  /** The subset's rows of a layer of the cohort, weighted to stand for it as the raked rows do. */
  private Layer asRaked(Layer cohortRows, Layer raked) {
    double[] expansions = moments.weights(raked);
    double[] weights = moments.weights(everyone.at(people));
    Arrays.setAll(expansions, member -> weights[member] > 0 ? expansions[member] / weights[member] : 0);
    return cohortRows.at(people).reweighted(expansions);
  }
}

package org.corrcal.estimator;

import java.util.Arrays;
import java.util.function.Function;
import org.apache.commons.math3.stat.StatUtils;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.cohort.Layer;
import org.corrcal.cohort.Moments;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.corrcal.outcome.Evaluation;

/**
 * Rakes a subset to the cohort's scores under an outcome model, which total zero. The subset and the cohort share any
 * error in that model's coefficients, so to first order it does not reach the estimate.
 */
public final class RakedScores {
  /** The fit to the first measure whose scores these are. */
  final Evaluation first;
  private final Layer everyone;
  private final double[] trust;
  /** The coefficients whose scores are raked to. */
  private int[] columns;
  /** For the subset's rows, the scores of every coefficient. */
  private final double[][] scores;
  private final double[] factors;
  private Layer cohortScores;

  /**
   * Finds the weights.
   *
   * @param trust what each person's weight was multiplied by for {@code first}, or null
   * @param lenient whether to do without the scores whose totals cannot be reached, rather than fail
   */
  RakedScores(Cohort cohort, Moments moments, Evaluation first, double[] trust, boolean lenient) {
    this.first = first;
    this.trust = trust;
    everyone = cohort.everyone();
    int[] people = cohort.sampling().subsetPeople();
    scores = trusted(first.scores(people), trust == null ? null : Indices.pick(trust, people));
    columns = Indices.range(cohort.family().isCox() ? 1 : 0, scores.length);
    factors = rake(moments.weights(cohort.twoPhase().subset()), StatUtils.sum(moments.weights(everyone)), lenient);
  }

  /** The standardised auxiliaries of the subset's rows, the constant first. */
  public double[][] auxiliaries() {
    double[][] auxiliaries = new double[columns.length + 1][];
    auxiliaries[0] = Dense.filled(scores[0].length, 1);
    for (int j = 0; j < columns.length; j++) {
      double[] values = scores[columns[j]];
      double spread = Math.sqrt(Dense.dot(values, values) / values.length);
      auxiliaries[j + 1] = Dense.scale(spread > 0 ? 1 / spread : 1, Dense.column(values)).data;
    }
    return auxiliaries;
  }

  /** What raking multiplies each subset row's weight by. */
  public double[] factors() {
    return factors;
  }

  /**
   * The raked totals of some values of the subset's rows, under other moments: their regression on the auxiliaries,
   * applied to the cohort's totals. It is scaled to the subset's own weight, as the information is.
   */
  Function<Moments, Matrix> total(Layer raked, double[][] values) {
    if (cohortScores == null) {
      cohortScores = everyone.with(picked(trusted(first.scores(null), trust)));
    }
    double[][] both = Arrays.copyOf(picked(scores), columns.length + values.length);
    System.arraycopy(values, 0, both, columns.length, values.length);
    Layer subset = raked.with(both);
    int[] auxiliaries = Indices.range(0, columns.length + 1);
    return moments -> {
      Matrix sums = moments.of(subset);
      Matrix cohort = moments.of(cohortScores);
      return sums.regress(Indices.range(auxiliaries.length, subset.width()), auxiliaries, Layer.SUBSET).coefficients()
          .transpose().times(cohort.pickColumns(0).over(cohort.total())).times(sums.total());
    };
  }

  private double[] rake(double[] weights, double total, boolean lenient) {
    while (columns.length > 0) {
      try {
        return new RakingSolver(auxiliaries(), weights, total).factors;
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

  private double[][] picked(double[][] all) {
    return Arrays.stream(columns).mapToObj(column -> all[column]).toArray(double[][]::new);
  }

  private static double[][] trusted(double[][] scores, double[] trust) {
    for (int j = 0; trust != null && j < scores.length; j++) {
      Dense.multiply(scores[j], trust);
    }
    return scores;
  }
}

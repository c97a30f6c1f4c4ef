package org.corrcal.nonlinear;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.corrcal.adaptive.MissedOutcomes;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Matrix;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Indices;
import org.corrcal.estimator.Derived;
import org.corrcal.estimator.Estimator;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;
import org.corrcal.rows.Units;

/**
 * An estimator that iterates over rows. Near its {@link Solution} it is one Newton step, written on the moments of
 * score rows: the derivative of that step gives the influence values, and its value without a unit the jackknife.
 */
public abstract class OutcomeEstimator extends Estimator {
  /** The solution for the data as they are, kept for later questions and as the start of every replicate. */
  private Root whole;

  OutcomeEstimator(Cohort cohort) {
    super(cohort);
  }

  /** Solves the equations. {@code whole} is the solution for the data as they are, or null if that is the one asked. */
  abstract Solution fit(Moments moments, Solution whole);

  @Override
  public final Matrix solve(Moments moments) {
    Root root = root(moments);
    // Score rows are made only if a derivative is asked for, which a replicate's never is.
    return reported(new Matrix(Dense.column(root.solution.root().coefficients),
        (into, left, right, transposed) -> root.linear(moments).pull(into, left, right, transposed)));
  }

  @Override
  public final Estimator held(Moments moments) {
    Function<Moments, Matrix> step = root(moments).step();
    return new Derived(this, size(), others -> reported(step.apply(others)), units());
  }

  @Override
  public final int size() {
    return layout.regressors.length - firstReported();
  }

  @Override
  public final int[] mainCoefficients() {
    return Arrays.stream(super.mainCoefficients()).map(column -> column - firstReported()).toArray();
  }

  @Override
  public final Units units() {
    return regressorUnits().ofLinearPredictor(firstReported() == 0);
  }

  /** The disturbance, for {@link MissedOutcomes}, of the total of each regressor times the outcome. */
  Matrix missedTotals() {
    return Matrix.zeros(layout.regressors.length, 1);
  }

  /** The units of the regressors that the coefficients are for. */
  Units regressorUnits() {
    return cohort.trueUnits();
  }

  final Solution solution(Moments moments) {
    return root(moments).solution;
  }

  final Root root(Moments moments) {
    return moments.isReplicate() ? new Root(moments, fit(moments, whole(null).solution)) : whole(moments);
  }

  static double[] start(Solution solution) {
    return solution == null ? null : solution.root().coefficients;
  }

  private synchronized Root whole(Moments moments) {
    if (whole == null || moments != null && moments != whole.moments) {
      Moments used = moments == null ? new Moments(cohort, 1) : moments;
      whole = new Root(used, fit(used, null));
    }
    return whole;
  }

  private Matrix reported(Matrix coefficients) {
    int count = layout.regressors.length;
    // A fit to the first measure lacks the regressors that have none.
    return (coefficients.rows() < count ? coefficients.embedRows(count, layout.recorded) : coefficients)
        .pickRows(Indices.range(firstReported(), count));
  }

  private int firstReported() {
    return cohort.family().isCox() ? 1 : 0;
  }

  /** A solution, and the Newton step from it. */
  final class Root {
    final Solution solution;
    private final Moments moments;
    private Function<Moments, Matrix> score;

    Root(Moments moments, Solution solution) {
      this.moments = moments;
      this.solution = solution;
    }

    /** The step with the information held fixed, which has the solution's derivative. */
    Matrix linear(Moments others) {
      // The rows come first, since the information can then be had from them.
      Matrix total = score().apply(others);
      total = missedTotals().isConstant() ? total : total.plus(missedScore());
      return from(new Matrix(solution.root().information()), total);
    }

    /** The step with the information that the other moments give. */
    Function<Moments, Matrix> step() {
      Layer working = solution.working();
      Matrix own = moments.of(working).constant();
      // What the working rows do not account for grows with their weight.
      Matrix rest = new Matrix(solution.root().information()).minus(own).over(own.total());
      return others -> {
        Matrix sums = others.of(working).constant();
        return from(sums.plus(rest.times(sums.get(0, 0))), score().apply(others));
      };
    }

    /** In Cox's model an event counts by how its regressors differ from those of the other events. */
    private Matrix missedScore() {
      Matrix totals = missedTotals();
      if (!cohort.family().isCox()) {
        return totals;
      }
      Matrix events = moments.of(events()).constant();
      return totals.minus(events.pickColumns(0).over(events.total()).times(totals.pickRows(0)));
    }

    /** The share by which missed events would raise a baseline hazard. */
    Matrix missedShare() {
      return missedTotals().pickRows(0).times(1 / moments.of(events()).get(0, 0));
    }

    private Layer events() {
      return cohort.shared("events", Layer.class, () -> {
        double[] events = cohort.firstResponse().values;
        return cohort.everyone().select(layout.regressors)
            .at(IntStream.range(0, events.length).filter(row -> events[row] > 0).toArray());
      });
    }

    private Function<Moments, Matrix> score() {
      if (score == null) {
        score = solution.score();
      }
      return score;
    }

    private Matrix from(Matrix information, Matrix total) {
      return new Matrix(Dense.column(solution.root().coefficients)).plus(information.solve(total));
    }
  }
}

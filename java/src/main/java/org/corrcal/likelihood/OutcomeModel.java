package org.corrcal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.corrcal.likelihood.mixture.Column;
import org.corrcal.likelihood.mixture.Factor;
import org.corrcal.likelihood.mixture.LogisticFactor;
import org.corrcal.likelihood.mixture.Parameters;
import org.corrcal.likelihood.mixture.Predictor;
import org.corrcal.likelihood.mixture.RateFactor;
import org.corrcal.likelihood.numerics.LeastSquares;

/** The regression itself, in columns that are roughly centred. */
final class OutcomeModel implements JointModel.OutcomeFactors {
  /** On the scale of the link: a last step that moves some linear predictor by more is not the last. */
  private static final double LARGEST_LAST_MOVE = 0.1;

  /** The parameters before this one are the other models'. */
  final int firstParameter;
  /** Its parameter, or -1 in a Cox model. */
  final int intercept;
  final int[] slopes;
  final double[] centres;
  /** Of a linear model's outcome, and 1 for any other. */
  final double variance;
  /** Null for a passive model. */
  final OutcomeError error;
  private final int dimensions;
  final Outcome outcome;
  private final Regressors regressors;
  private final Column[] multipliers;
  private final double[] largest;
  private Column[] atNodes;
  private Column[] atOwn;

  /**
   * {@code typical} gives each function's mean, and then its largest size. A {@code passive} model is only a
   * {@link Projection}'s, and has no error of its own.
   */
  OutcomeModel(JointModel model, Outcome outcome, Regressors regressors, double[][] typical, boolean passive) {
    this.outcome = outcome;
    this.regressors = regressors;
    Parameters parameters = model.parameters;
    LeastSquares cohort = new LeastSquares(new double[0][], model.sample.where(i -> i < model.sample.cohort),
        model.sample.weights);
    firstParameter = parameters.size();
    intercept = outcome.isSurvival() ? -1 : parameters.add(startingIntercept(cohort));
    slopes = new int[regressors.size()];
    double[] recorded = outcome.readings.occasions[0];
    double level = cohort.mean(Column.of(recorded));
    variance = outcome.kind == Outcome.Kind.LINEAR ? cohort.mean(i -> Math.pow(recorded[i] - level, 2)) : 1;
    centres = new double[slopes.length];
    largest = new double[slopes.length];
    multipliers = new Column[slopes.length];
    for (int j = 0; j < slopes.length; j++) {
      double[] values = regressors.multipliers.get(j);
      int function = regressors.functions.get(j);
      double mean = values == null ? 1 : cohort.mean(Column.of(values));
      double square = values == null ? 1
          : regressors.penalties.get(j) == 0 ? 0 : cohort.mean(i -> values[i] * values[i]);
      slopes[j] = parameters.add(0, regressors.penalties.get(j) * square / variance);
      double shift = function == Regressors.EXACT ? mean : 0;
      multipliers[j] = values == null ? Column.ONE : i -> values[i] - shift;
      centres[j] = mean * (function == Regressors.EXACT ? 1 : typical[function][0]);
      largest[j] = (function == Regressors.EXACT ? 1 : typical[function][1]) * (values == null ? 1
          : Arrays.stream(values, 0, model.sample.cohort).map(value -> Math.abs(value - shift)).max().orElse(0));
    }
    error = passive ? null : new OutcomeError(model, outcome, variance);
    dimensions = model.errors.length;
  }

  private double startingIntercept(LeastSquares cohort) {
    double mean = cohort.mean(Column.of(outcome.readings.occasions[0]));
    Column offset = outcome.offset == null ? i -> 0 : Column.of(outcome.offset);
    switch (outcome.kind) {
      case LOGISTIC:
        return Math.log(mean / (1 - mean)) - cohort.mean(offset);
      case POISSON:
        return Math.log(mean / cohort.mean(i -> Math.exp(offset.at(i))));
      default:
        return mean;
    }
  }

  /** The functions of the exposures, by node and by person. */
  void setFunctions(Column[] byNode, Column[] byPerson) {
    atNodes = byNode;
    atOwn = byPerson;
  }

  /** For each of so many parameters, a step that matters. A linear model has no infinite coefficients to catch. */
  double[] units(int size) {
    double[] units = new double[size];
    for (int j = 0; j < slopes.length && outcome.kind != Outcome.Kind.LINEAR; j++) {
      units[slopes[j]] = LARGEST_LAST_MOVE / largest[j];
    }
    return units;
  }

  /** The intercept, if there is one, and the slopes. */
  IntStream coefficients() {
    return IntStream.concat(IntStream.of(intercept).filter(own -> own >= 0), Arrays.stream(slopes));
  }

  /** The functions by node and by person, those that no column uses being null. The exposures themselves come last. */
  Column[][] functions() {
    Column[][] used = {atNodes.clone(), atOwn};
    for (int f = 0; f < atNodes.length - dimensions; f++) {
      used[0][f] = regressors.functions.contains(f) ? atNodes[f] : null;
    }
    return used;
  }

  /** The column of each of the {@link #coefficients}, where the functions have these values for each person. */
  List<Column> columnsAt(Column[] values) {
    List<Column> columns = new ArrayList<>(intercept < 0 ? List.of() : List.of(Column.ONE));
    for (int j = 0; j < slopes.length; j++) {
      Column multiplier = multipliers[j];
      int function = regressors.functions.get(j);
      double centre = centres[j];
      columns.add(function == Regressors.EXACT ? multiplier : i -> values[function].at(i) * multiplier.at(i) - centre);
    }
    return columns;
  }

  Predictor predictor(Points points) {
    Predictor predictor = addColumns(new Predictor(), points, IntUnaryOperator.identity());
    return outcome.offset == null ? predictor : predictor.add(Predictor.FIXED, Column.ONE, Column.of(outcome.offset));
  }

  /** Adds the columns to a predictor, each with the coefficient that {@code as} gives for its own. */
  Predictor addColumns(Predictor predictor, Points points, IntUnaryOperator as) {
    if (intercept >= 0) {
      predictor.add(as.applyAsInt(intercept), Column.ONE, Column.ONE);
    }
    for (int j = 0; j < slopes.length; j++) {
      int function = regressors.functions.get(j);
      if (function == Regressors.EXACT) {
        predictor.add(as.applyAsInt(slopes[j]), Column.ONE, multipliers[j]);
      } else {
        predictor.add(as.applyAsInt(slopes[j]), (points.axes == null ? atOwn : atNodes)[function], multipliers[j])
            .add(as.applyAsInt(slopes[j]), Column.ONE, Column.ONE, -centres[j]);
      }
    }
    return predictor;
  }

  @Override
  public List<Factor> factors(Points points, boolean second, boolean external) {
    return external || outcome.byMean() ? List.of() : List.of(eventFactor(points, Predictor.hazard()));
  }

  /** For a logistic model, or a Cox model with this cumulative hazard. */
  Factor eventFactor(Points points, Predictor hazard) {
    Column values = Column.of(outcome.readings.occasions[0]);
    return outcome.isSurvival() ? new RateFactor(values, predictor(points), hazard)
        : new LogisticFactor(values, predictor(points));
  }
}

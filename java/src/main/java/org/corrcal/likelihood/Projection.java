package org.corrcal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.corrcal.core.Progress;
import org.corrcal.core.Workers;
import org.corrcal.likelihood.mixture.Baseline;
import org.corrcal.likelihood.mixture.Column;
import org.corrcal.likelihood.mixture.Information;
import org.corrcal.likelihood.mixture.Maximum;
import org.corrcal.likelihood.mixture.Mixture;
import org.corrcal.likelihood.mixture.Part;
import org.corrcal.likelihood.mixture.Predictor;
import org.corrcal.likelihood.mixture.Vectors;

/**
 * The fit of a model with categories of an exposure.
 *
 * <p>Categories summarise a curve that is seldom flat within them. Their own likelihood would imitate that curve with
 * steps that swing up and down, since the error blurs them. So a <i>working</i> model adds smooth terms to the
 * categories, and the model asked for solves its own score equations, averaged over the working model's posterior.
 * That estimates what the true values would have given. An instance does this for a logistic or Cox model, and
 * {@link MeanEquations} for the others.
 */
final class Projection {
  /** The ridge on one step. It grows steeply with their number: a threshold may be real, but quartiles are not. */
  private static final double STEP_PENALTY = 0.04;
  private static final int STEP_POWER = 5;
  /** On the exposure itself and the first three powers of its score. A cubic would pass for a single step. */
  private static final double[] SMOOTH_PENALTIES = {0.01, 1, 4, 1000};
  private static final double[] SMOOTH_PENALTIES_WITH_STEPS = {0.01, 0.1, 0.1, 0.5};

  final Maximum maximum;
  private final JointModel model;
  private final OutcomeModel working;
  private final OutcomeModel asked;
  private final Maximum fitted;
  private final Function<JointModel.OutcomeFactors, List<Part>> parts;
  private final int threads;

  /** {@code fitted} is the working model's maximum, and {@code parts} lays out the same people for other factors. */
  Projection(JointModel model, OutcomeModel working, OutcomeModel asked, Maximum fitted,
      Function<JointModel.OutcomeFactors, List<Part>> parts, int threads, Progress progress) {
    this.model = model;
    this.working = working;
    this.asked = asked;
    this.fitted = fitted;
    this.parts = parts;
    this.threads = threads;
    double[] weights = model.sample.weights;
    Baseline baseline = asked.outcome.baseline(weights);
    Column held = baseline == null ? Column.ONE : Column.of(fitted.mixture.baseline().hazards());
    Mixture mixture = new Mixture(both(() -> Predictor.fixed(held), Predictor::hazard), model.parameters, baseline,
        weights, threads, progress);
    if (baseline != null) {
      mixture.balanceBaseline();
    }
    maximum = new Maximum(mixture, 1e-7 * weights.length, asked.firstParameter, asked.units(model.parameters.size()));
  }

  /** The working model's columns, or null if no function is a category. Its new functions follow those given. */
  static Regressors workingColumns(Regressors asked, double[][] functions, int nodes, double[][] edges) {
    int cells = Arrays.stream(edges).mapToInt(own -> own.length - 1).reduce(1, (a, b) -> a * b);
    int breaks = Arrays.stream(edges).mapToInt(own -> own.length - 2).max().orElse(0);
    Regressors columns = new Regressors();
    List<double[]> multipliers = new ArrayList<>();
    for (int j = 0; j < asked.size(); j++) {
      int function = asked.functions.get(j);
      double[] multiplier = asked.multipliers.get(j);
      double[] levels = function == Regressors.EXACT ? null
          : Arrays.stream(functions[function], 0, nodes).distinct().sorted().toArray();
      boolean category = levels != null && levels.length <= cells;
      columns.add(function, multiplier, !category ? 0
          : STEP_PENALTY * Math.pow(breaks, STEP_POWER) * Math.pow(levels[levels.length - 1] - levels[0], 2));
      if (category && multipliers.stream().noneMatch(other -> Arrays.equals(other, multiplier))) {
        multipliers.add(multiplier);
      }
    }
    double[] penalties = breaks > 1 ? SMOOTH_PENALTIES_WITH_STEPS : SMOOTH_PENALTIES;
    for (double[] multiplier : multipliers) {
      for (int f = 0; f < penalties.length * edges.length; f++) {
        if (edges[f / penalties.length].length > 2) {
          columns.add(functions.length + f, multiplier, penalties[f % penalties.length]);
        }
      }
    }
    return multipliers.isEmpty() ? null : columns;
  }

  /** The working model's new functions at these points, each of about size 1. */
  static Column[] smoothFunctions(JointModel model, Points points) {
    List<Column> functions = new ArrayList<>();
    for (int a = 0; a < points.scores.length; a++) {
      Column value = points.values[a];
      Column score = points.scores[a];
      double low = model.law.fromWorking(model.exposures[a].map.value(-1));
      double high = model.law.fromWorking(model.exposures[a].map.value(1));
      functions.addAll(List.of(k -> (2 * value.at(k) - high - low) / (high - low), k -> score.at(k),
          k -> score.at(k) * score.at(k) / 2, k -> score.at(k) * score.at(k) * score.at(k) / 6));
    }
    return functions.toArray(new Column[0]);
  }

  /** The working model's factors and the asked one's, passive, each with its own cumulative hazard. */
  private List<Part> both(Supplier<Predictor> workingHazard, Supplier<Predictor> askedHazard) {
    return parts.apply((points, second, external) -> external ? List.of() : List.of(
        working.eventFactor(points, workingHazard.get()), asked.eventFactor(points, askedHazard.get()).passive()));
  }

  /**
   * The influence on each of some functions, directly and through the working model.
   *
   * @param gradients for each function, its derivatives by the parameters, and by the log jumps or null
   */
  double[][] influence(double[][][] gradients) {
    Information information = maximum.information;
    Baseline baseline = maximum.mixture.baseline();
    double[][][] directions = Arrays.stream(gradients).map(own -> information.solve(own[0], own[1]))
        .toArray(double[][][]::new);
    // A direction of the asked model's baseline enters as one more coefficient, whose value is zero.
    Predictor hazard = Predictor.fixed(baseline == null ? Column.ONE : Column.of(baseline.hazards()));
    int first = model.parameters.size();
    for (int f = 0; baseline != null && f < directions.length; f++) {
      hazard.add(model.parameters.add(0), Column.ONE, Column.of(information.hazardsAlong(directions[f][1])));
    }
    Mixture crossed = new Mixture(both(Predictor::hazard, () -> hazard), model.parameters, fitted.mixture.baseline(),
        model.sample.weights, threads, new Progress(0));
    double[][] hessian = crossed.evaluate(0).hessian;
    double[][] influence = new double[gradients.length][];
    Workers.forEach(influence.length, threads, (f, worker) -> {
      double[] direction = Arrays.copyOf(directions[f][0], hessian.length);
      if (baseline != null) {
        direction[first + f] = 1;
      }
      double[] byWorking = Arrays.stream(hessian).mapToDouble(row -> Vectors.dot(row, direction, row.length)).toArray();
      influence[f] = fitted.information.influence(byWorking, baseline == null ? null : crossed.crossedAlong(direction));
      Vectors.addMultiple(1, information.influence(gradients[f][0], gradients[f][1]), influence[f],
          influence[f].length);
    });
    return influence;
  }
}

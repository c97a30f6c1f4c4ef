package org.corrcal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.corrcal.core.Fault;
import org.corrcal.core.Progress;
import org.corrcal.core.Workers;
import org.corrcal.likelihood.mixture.Column;
import org.corrcal.likelihood.mixture.Expectation;
import org.corrcal.likelihood.mixture.Factor;
import org.corrcal.likelihood.mixture.Maximum;
import org.corrcal.likelihood.mixture.Mixture;
import org.corrcal.likelihood.mixture.NormalFactor;
import org.corrcal.likelihood.mixture.Parameters;
import org.corrcal.likelihood.mixture.Part;
import org.corrcal.likelihood.mixture.Predictor;
import org.corrcal.likelihood.mixture.RateFactor;
import org.corrcal.likelihood.mixture.TiltFactor;
import org.corrcal.likelihood.mixture.Vectors;
import org.corrcal.likelihood.numerics.SquareSystem;

/**
 * The fit of a linear or Poisson model, from the outcome's mean alone.
 *
 * <p>A normal or Poisson density would put skewed residuals, or overdispersion, down to the true exposure, and can be
 * wrong several times over. So the likelihood is the readings', and the coefficients make the outcome less its
 * posterior mean orthogonal to each column's posterior mean, its <i>instrument</i>. Each such equation is the score of
 * a passive factor by a coefficient on the instrument, which stays at zero.
 */
final class MeanEquations {
  private static final int MOST_STEPS = 60;
  private static final int MOST_CUTS = 30;
  /** A last step, in standard errors, roughly. */
  private static final double TOLERANCE = 1e-4;

  private final JointModel model;
  private final Parameters parameters;
  private final OutcomeModel working;
  private final OutcomeModel asked;
  private final Maximum readings;
  private final Function<JointModel.OutcomeFactors, List<Part>> parts;
  private final int threads;
  /** For each equation, the parameter that it determines, and the one whose score it is. */
  private final List<Integer> unknowns = new ArrayList<>();
  private final List<Integer> scores = new ArrayList<>();
  private final List<Column> instruments = new ArrayList<>();
  /** The equations before these are the working model's, and then the outcome's error's. */
  private final int errorFrom;
  private final int askedFrom;
  private final Mixture mixture;
  private Mixture.Evaluation last;
  private SquareSystem jacobian;

  /**
   * {@code asked} is null unless it has categories: see {@link Projection}. Its equations match its mean to the working
   * model's. {@code parts} lays out the people for given factors, and {@code expected} gives their posterior means of
   * a function of the exposures, by node and by person.
   */
  MeanEquations(JointModel model, OutcomeModel working, OutcomeModel asked, Maximum readings,
      Function<JointModel.OutcomeFactors, List<Part>> parts, Function<Column[][], Column[]> expected, int threads,
      Progress progress) {
    this.model = model;
    this.working = working;
    this.asked = asked;
    this.readings = readings;
    this.parts = parts;
    this.threads = threads;
    parameters = model.parameters;
    Column[] means = expected.apply(working.functions());
    instruments.addAll(working.columnsAt(means));
    errorFrom = instruments.size();
    instruments.addAll(working.error.instruments(Arrays.copyOfRange(means, means.length - model.errors.length,
        means.length)));
    askedFrom = instruments.size();
    IntStream.concat(IntStream.concat(working.coefficients(), Arrays.stream(working.error.systematic)),
        asked == null ? IntStream.empty() : asked.coefficients()).forEach(unknown -> {
          unknowns.add(unknown);
          scores.add(parameters.add(0));
        });
    mixture = new Mixture(parts.apply(this::factors), parameters, null, model.sample.weights, threads, progress);
    solve();
  }

  private List<Factor> factors(Points points, boolean second, boolean external) {
    OutcomeError error = working.error;
    Column recorded = error.recorded();
    List<Factor> factors = new ArrayList<>();
    if (!external) {
      factors.add(factor(recorded, instrumented(recordedMean(points), 0, errorFrom)));
    }
    if (second && askedFrom > errorFrom) {
      factors.add(factor(error.difference(), instrumented(error.addTo(new Predictor(), points), errorFrom, askedFrom)));
    }
    if (!external && asked != null) {
      IntUnaryOperator score = coefficient -> scores.get(unknowns.indexOf(coefficient));
      factors.add(factor(recorded, asked.predictor(points)));
      factors.add(factor(recorded, asked.addColumns(working.predictor(points), points, score)));
    }
    return factors;
  }

  private Predictor instrumented(Predictor predictor, int from, int to) {
    IntStream.range(from, to).forEach(e -> predictor.add(scores.get(e), Column.ONE, instruments.get(e)));
    return predictor;
  }

  private Factor factor(Column response, Predictor predictor) {
    double logScale = Math.log(working.variance) / 2;
    return (working.outcome.kind == Outcome.Kind.LINEAR ? new NormalFactor(response, predictor,
        Predictor.fixed(i -> logScale)) : new RateFactor(response, predictor, Predictor.fixed(Column.ONE))).passive();
  }

  /** An equation's entry, from a vector with one for each parameter. */
  private double entry(int equation, double[] byParameter) {
    return byParameter[scores.get(equation)] - (equation < askedFrom ? 0 : byParameter[unknowns.get(equation)]);
  }

  private double[] residuals() {
    return IntStream.range(0, unknowns.size()).mapToDouble(e -> entry(e, last.gradient)
        - parameters.penalty(unknowns.get(e)) * parameters.get(unknowns.get(e))).toArray();
  }

  private void linearise() {
    double[][] matrix = new double[unknowns.size()][unknowns.size()];
    for (int e = 0; e < matrix.length; e++) {
      for (int u = 0; u < matrix.length; u++) {
        matrix[e][u] = -entry(e, last.hessian[unknowns.get(u)]) + (e == u ? parameters.penalty(unknowns.get(u)) : 0);
      }
    }
    jacobian = new SquareSystem(matrix);
    if (jacobian.isSingular()) {
      throw new Fault("unidentified", "model", new int[0], "The equations have no single solution.");
    }
  }

  /** Newton's method, cutting a step until the next one would be shorter. */
  private void solve() {
    last = mixture.evaluate(working.firstParameter);
    for (int iteration = 0; iteration < MOST_STEPS; iteration++) {
      linearise();
      double[] step = jacobian.solve(residuals());
      double length = jacobian.length(step);
      double[] from = parameters.values();
      if (length < TOLERANCE) {
        refuseDrift(step);
        move(from, step, 1);
        return;
      }
      int cuts = 0;
      do {
        move(from, step, Math.pow(0.5, cuts));
        last = mixture.evaluate(working.firstParameter);
      } while (!(jacobian.length(jacobian.solve(residuals())) < length) && ++cuts < MOST_CUTS);
      if (cuts == MOST_CUTS) {
        break;
      }
    }
    throw new Fault("convergence", "model", new int[0], "The equations were not solved.");
  }

  private void move(double[] from, double[] step, double share) {
    double[] to = from.clone();
    for (int u = 0; u < step.length; u++) {
      to[unknowns.get(u)] += share * step[u];
    }
    parameters.set(to);
  }

  private void refuseDrift(double[] step) {
    OutcomeModel reported = asked == null ? working : asked;
    double[] units = reported.units(parameters.size());
    for (int j = 0; j < reported.slopes.length; j++) {
      int slope = reported.slopes[j];
      if (units[slope] > 0 && Math.abs(step[unknowns.indexOf(slope)]) > units[slope]) {
        throw new Fault("unidentified", "column", new int[] {j}, "A coefficient is infinite.");
      }
    }
  }

  /** As {@link Projection#influence}. */
  double[][] influence(double[][][] gradients) {
    // The instruments move with the readings' model too, which counts unless the residuals are unrelated to them.
    int[] movers = IntStream.range(0, askedFrom).map(e -> parameters.add(0)).toArray();
    IntUnaryOperator mover = coefficient -> movers[unknowns.indexOf(coefficient)];
    OutcomeError error = working.error;
    boolean linear = working.outcome.kind == Outcome.Kind.LINEAR;
    DoubleBinaryOperator score = (mean, outcome) -> (outcome - (linear ? mean : Math.exp(mean))) / working.variance;
    Column residual = Column.of(expect(this::recordedMean, error.recorded(), score));
    Column ofError = askedFrom == errorFrom ? null
        : Column.of(expect(points -> error.addTo(new Predictor(), points), error.difference(), score));
    Mixture whole = new Mixture(parts.apply((points, second, external) -> {
      List<Factor> factors = factors(points, second, external);
      if (!external) {
        factors.add(new TiltFactor(working.predictor(points).varying(residual, mover)).passive());
      }
      if (second && ofError != null) {
        factors.add(new TiltFactor(error.addTo(new Predictor(), points).varying(ofError, mover)).passive());
      }
      return factors;
    }), parameters, null, model.sample.weights, threads, new Progress(0));
    last = whole.evaluate(0);
    linearise();
    double[][] influence = new double[gradients.length][];
    Workers.forEach(influence.length, threads, (f, worker) -> {
      double[] shares = jacobian.solveTransposed(unknowns.stream().mapToDouble(u -> gradients[f][0][u]).toArray());
      double[] direction = new double[last.gradient.length];
      for (int e = 0; e < shares.length; e++) {
        direction[scores.get(e)] = shares[e];
        direction[unknowns.get(e)] = e < askedFrom ? 0 : -shares[e];
      }
      influence[f] = whole.along(direction);
      for (int e = 0; e < movers.length; e++) {
        direction[movers[e]] = shares[e];
      }
      double[] byReadings = Arrays.stream(last.hessian).mapToDouble(row -> Vectors.dot(row, direction, row.length))
          .toArray();
      Vectors.addMultiple(1, readings.information.influence(byReadings, null), influence[f], influence[f].length);
    });
    return influence;
  }

  private Predictor recordedMean(Points points) {
    return working.error.addTo(working.predictor(points), points);
  }

  /** Of a linear model's true outcome about the regression, by moments. NaN where that is not known. */
  double residualVariance() {
    Sample sample = model.sample;
    OutcomeError error = working.error;
    boolean systematic = askedFrom > errorFrom;
    if (working.outcome.kind != Outcome.Kind.LINEAR || asked != null || systematic && !sample.trueValues) {
      return Double.NaN;
    }
    Function<Points, Predictor> line = systematic ? working::predictor : this::recordedMean;
    Column values = systematic ? error.second() : error.recorded();
    double[] misses = expect(line, values, (mean, outcome) -> outcome - mean);
    double[] squares = expect(line, values, (mean, outcome) -> (outcome - mean) * (outcome - mean));
    int[] people = sample.where(i -> i < sample.cohort && (!systematic || sample.hasSecond(i)));
    // The squared miss holds the posterior variance of the regression once, and the mean square holds it twice.
    return Arrays.stream(people).mapToDouble(i -> sample.weights[i]
        * (2 * misses[i] * misses[i] - squares[i] - error.noise(i))).sum()
        / Arrays.stream(people).mapToDouble(i -> sample.weights[i]).sum();
  }

  /** Everyone's posterior mean of a function of a predictor and a column. */
  private double[] expect(Function<Points, Predictor> predictor, Column column, DoubleBinaryOperator function) {
    return new Mixture(parts.apply((points, second, external) -> List.of(
        new Expectation(predictor.apply(points), column, function))),
        parameters, null, model.sample.weights, threads, new Progress(0)).expectations();
  }
}

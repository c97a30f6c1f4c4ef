package org.corrcal.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.corrcal.core.Fault;
import org.corrcal.core.Progress;
import org.corrcal.core.Workers;
import org.corrcal.likelihood.mixture.Column;
import org.corrcal.likelihood.mixture.Maximum;
import org.corrcal.likelihood.mixture.Mixture;
import org.corrcal.likelihood.mixture.Part;
import org.corrcal.likelihood.mixture.Vectors;
import org.corrcal.likelihood.numerics.Subsample;

/**
 * One fit, stage by stage. The constructor fits the readings, after which {@link #quantiles} can place knots. Then
 * {@link #layPoints} gives values of the exposures, the caller evaluates the formula there, and {@link #fit} takes
 * those functions. If it returns null, it wants the points laid again.
 */
public final class Estimation {
  /** About how many steps of progress a stage reports: one for each evaluation of its likelihood. */
  public static final int STEPS = 12;
  private static final int MOST_IN_STRATUM = 4000;
  /** For each person: twice the gain that the last step may expect. That step is still taken. */
  private static final double TOLERANCE = 5e-7;
  private static final double ROUGH_TOLERANCE = 20;
  /** A large fit starts from a subsample, and that from one so many times smaller. */
  private static final int GROWTH = 6;
  private static final int MOST_GRIDS = 4;

  private final Sample sample;
  private final JointModel model;
  private final Subsample subsample;
  private final int threads;
  private final int[] exact;
  private final double fineness;
  private double residualVariance = Double.NaN;
  private Grid grid;
  private double[][] edges;
  private Points points;
  private Marginal[] marginals;
  private OutcomeModel regression;
  private boolean projected;
  private int grids;

  /** {@code law} may be null, to choose one. {@code fineness} multiplies the number of nodes for each exposure. */
  public Estimation(Sample sample, ErrorLaw law, double fineness, int threads, Progress progress) {
    Fault.require(sample.dimensions() > 0 && fineness > 0, "There must be an exposure, and nodes for it.");
    this.sample = sample;
    this.fineness = fineness;
    this.threads = threads;
    ReadingsFit first = ReadingsFit.of(sample, law, threads, progress);
    model = first.model;
    subsample = first.subsample;
    grid = first.grid;
    edges = ReadingsFit.openEdges(sample.dimensions());
    exact = IntStream.range(0, sample.people).filter(model::isExact).toArray();
  }

  public ErrorLaw law() {
    return model.law;
  }

  /** Whether the error is so small that the readings are taken for the truth. */
  public boolean isErrorless() {
    return model.errorless;
  }

  /** So many rising values, evenly spaced in score, from the lowest that a node can have to the highest. */
  public double[] scan(int exposure, int count) {
    double[] range = grid.ranges[exposure];
    return IntStream.range(0, count).mapToDouble(k -> model.law.fromWorking(
        model.exposures[exposure].map.value(range[0] + (range[1] - range[0]) * k / (count - 1)))).toArray();
  }

  /** Of a true exposure in the cohort, by the latest stage. */
  public double[] quantiles(int exposure, double[] probabilities) {
    if (marginals == null) {
      double[][] limits = Arrays.stream(edges).map(own -> new double[] {own[0], own[own.length - 1]})
          .toArray(double[][]::new);
      marginals = new Posterior(model, threads, new Progress(0)).marginals(
          Arrays.stream(subsample.people).filter(i -> i < sample.cohort).toArray(), subsample.weights, limits);
    }
    return Arrays.stream(probabilities).map(marginals[exposure]::quantile).toArray();
  }

  /**
   * For each exposure, its values at the nodes and then for the people who are exact.
   *
   * @param breaks for each exposure, rising: the least value at which the formula is defined, those at which it jumps
   *     or has a kink, and the greatest
   */
  public double[][] layPoints(double[][] breaks) {
    edges = breaks;
    points = grid.points(edges, fineness);
    double[][] values = new double[sample.dimensions()][points.count + exact.length];
    for (int a = 0; a < values.length; a++) {
      for (int k = 0; k < values[a].length; k++) {
        values[a][k] = k < points.count ? points.values[a].at(k) : ownValue(a, exact[k - points.count]);
      }
    }
    return values;
  }

  /** The same, for functions that are defined everywhere and smooth. */
  public double[][] layPoints() {
    return layPoints(edges);
  }

  /** A value that was read is not sent through its logarithm, since it may lie on a cut point. */
  private double ownValue(int exposure, int person) {
    double value = model.own.values[exposure].at(person);
    Readings readings = sample.exposures.get(exposure);
    double read = readings.occasions[sample.systematic && sample.hasSecond(person) ? 1 : 0][person];
    return Math.abs(value - read) <= 1e-12 * Math.abs(read) ? read : value;
  }

  /** The number of nodes in use. */
  public int nodes() {
    return model.errorless ? 0 : points.count;
  }

  /** The {@code functions} have a value for each of the points that were laid. Null if they were too far apart. */
  public LikelihoodFit fit(Outcome outcome, Regressors regressors, double[][] functions, Progress progress) {
    refuseZeros(regressors, functions);
    boolean cold = regression == null;
    Column[][] tables = tables(functions);
    if (cold) {
      Regressors working = model.errorless ? null
          : Projection.workingColumns(regressors, functions, points.count, edges);
      projected = working != null;
      regression = new OutcomeModel(model, outcome, projected ? working : regressors, typical(tables[0]), false);
    }
    regression.setFunctions(tables[0], tables[1]);
    marginals = null;
    int[] people = grid.arrange(sample.where(i -> true));
    double[] values = outcome.readings.occasions[0];
    boolean byEvent = !outcome.byMean();
    IntUnaryOperator kind = i -> (sample.hasSecond(i) ? 1 : 0) + (byEvent && values[i] > 0 ? 2 : 0);
    boolean starting = cold && !model.errorless;
    for (int most = MOST_IN_STRATUM; starting && GROWTH * most < people.length; most *= GROWTH) {
      Subsample some = new Subsample(people, sample.weights, kind, most);
      double[] start = model.parameters.values();
      starting = some.inflation > 3 && maximise(some.people, some.weights, cold, some.inflation, progress).converged;
      cold &= !starting;
      if (!starting) {
        model.parameters.set(start);
      }
    }
    Maximum maximum = maximise(people, sample.weights, cold, model.errorless ? 1e-12 : TOLERANCE * people.length,
        progress);
    Grid later = new Grid(model, model.locate(false), model.modelled);
    if (!model.errorless && !grid.suits(later) && ++grids < MOST_GRIDS) {
      grid = later;
      return null;
    }
    refuseFailure(maximum, grids < MOST_GRIDS, regressors.size());
    OutcomeModel working = regression;
    if (projected) {
      regression = new OutcomeModel(model, outcome, regressors, typical(tables[0]), true);
      regression.setFunctions(tables[0], tables[1]);
    }
    return finish(working, maximum, people, progress);
  }

  /** From the maximum of the likelihood, which may lack the outcome or be a working model's, to the fit. */
  private LikelihoodFit finish(OutcomeModel working, Maximum maximum, int[] people, Progress progress) {
    Function<JointModel.OutcomeFactors, List<Part>> parts =
        factors -> model.byPattern(people, sample.weights, grid, points, factors);
    if (working.outcome.byMean()) {
      MeanEquations equations = new MeanEquations(model, working, projected ? regression : null, maximum, parts,
          functions -> posteriorMeans(functions, people, progress), threads, progress);
      residualVariance = equations.residualVariance();
      return new LikelihoodFit(model, regression, null, equations::influence, threads);
    } else if (projected) {
      Projection projection = new Projection(model, working, regression, maximum, parts, threads, progress);
      refuseFailure(projection.maximum, true, regression.slopes.length);
      return new LikelihoodFit(model, regression, projection.maximum.mixture.baseline(), projection::influence,
          threads);
    }
    return new LikelihoodFit(model, regression, maximum.mixture.baseline(), gradients -> {
      double[][] influence = new double[gradients.length][];
      Workers.forEach(influence.length, threads,
          (f, worker) -> influence[f] = maximum.information.influence(gradients[f][0], gradients[f][1]));
      return influence;
    }, threads);
  }

  /** Given all of a person's readings, for the functions that are not null, which come by node and by person. */
  private Column[] posteriorMeans(Column[][] functions, int[] people, Progress progress) {
    int[] used = IntStream.range(0, functions[0].length).filter(f -> functions[0][f] != null).toArray();
    int[] uncertain = Arrays.stream(people).filter(i -> !model.isExact(i)).toArray();
    double[][] means = new Mixture(model.byPattern(uncertain, sample.weights, grid, points, null), model.parameters,
        null, sample.weights, threads, progress)
        .posteriorMeans(Arrays.stream(used).mapToObj(f -> points.tabulate(functions[0][f])).toArray(double[][]::new));
    Column[] columns = new Column[functions[0].length];
    for (int u = 0; u < used.length; u++) {
      for (int i : exact) {
        means[u][i] = functions[1][used[u]].at(i);
      }
      columns[used[u]] = Column.of(means[u]);
    }
    return columns;
  }

  /** After a fit: whether categories were fitted by way of a smooth working model. */
  public boolean isProjected() {
    return projected;
  }

  /** After a fit: see {@link MeanEquations#residualVariance}. */
  public double residualVariance() {
    return residualVariance;
  }

  /** The functions by node and by person, followed by those that a {@link Projection} may want, and the exposures. */
  private Column[][] tables(double[][] functions) {
    Fault.require(Arrays.stream(functions).allMatch(own -> own.length == points.count + exact.length),
        "A function needs a value at every point.");
    int[] places = new int[sample.people];
    for (int e = 0; e < exact.length; e++) {
      places[exact[e]] = points.count + e;
    }
    return new Column[][] {withOwn(Arrays.stream(functions).map(Column::of), points),
      withOwn(Arrays.stream(functions).map(own -> i -> own[places[i]]), model.own)};
  }

  private Column[] withOwn(Stream<Column> given, Points at) {
    return Stream.of(given, Stream.of(Projection.smoothFunctions(model, at)), Stream.of(at.values))
        .flatMap(Function.identity()).toArray(Column[]::new);
  }

  /** As for a category that only errors reach. */
  private static void refuseZeros(Regressors regressors, double[][] functions) {
    for (int j = 0; j < regressors.size(); j++) {
      int function = regressors.functions.get(j);
      if (function != Regressors.EXACT && Arrays.stream(functions[function]).distinct().limit(2).count() < 2) {
        throw new Fault("unidentified", "column", new int[] {j}, "A column is constant over the true exposure.");
      }
    }
  }

  /** For each function, roughly its mean, and its largest size. */
  private double[][] typical(Column[] functions) {
    double[] weights = points.tabulate(k -> Math.exp(-Arrays.stream(points.scores)
        .mapToDouble(score -> score.at(k) * score.at(k)).sum() / 2));
    double total = Arrays.stream(weights).sum();
    return Arrays.stream(functions).map(points::tabulate).map(own -> new double[] {
      Vectors.dot(own, weights, weights.length) / total, Arrays.stream(own).map(Math::abs).max().orElse(0)})
        .toArray(double[][]::new);
  }

  /** From a {@code cold} start the regression climbs alone at first, which is cheaper and does not upset the rest. */
  private Maximum maximise(int[] people, double[] weights, boolean cold, double tolerance, Progress progress) {
    Outcome outcome = regression.outcome;
    Mixture mixture = new Mixture(model.parts(people, weights, grid, points, grid.normaliser(points, edges, fineness),
        regression), model.parameters, outcome.baseline(weights), weights, threads, progress);
    for (int step = cold ? outcome.offset == null ? 0 : 1 : 2; outcome.isSurvival() && step > 0; step--) {
      mixture.balanceBaseline();
    }
    if (cold && !outcome.byMean()) {
      new Maximum(mixture, ROUGH_TOLERANCE * Math.max(1, tolerance), regression.firstParameter, new double[0]);
    }
    return new Maximum(mixture, tolerance, 0, regression.units(model.parameters.size()));
  }

  private void refuseFailure(Maximum maximum, boolean resolved, int columns) {
    for (int j = 0; j < regression.slopes.length; j++) {
      if (regression.slopes[j] == maximum.drifting && j < columns) {
        throw new Fault("unidentified", "column", new int[] {j}, "A coefficient is infinite or not identified.");
      }
    }
    if (maximum.flat) {
      throw new Fault("unidentified", "model", new int[0], "The likelihood has no single maximum.");
    } else if (!maximum.converged || !resolved) {
      throw new Fault("convergence", resolved ? "model" : "variance", new int[0], "The likelihood did not converge.");
    }
  }

  /**
   * After a fit: everyone's mean outcome given their first measure and covariates, on the scale of the link. For a Cox
   * model it is the logarithm of the mean hazard ratio, against {@link LikelihoodFit#centres}.
   */
  public double[] expectedOutcomes() {
    Outcome.Kind kind = regression.outcome.kind;
    if (kind == Outcome.Kind.LINEAR) {
      return expect(Column.ONE, (predictor, one) -> predictor);
    }
    boolean odds = kind == Outcome.Kind.LOGISTIC;
    return Arrays.stream(expect(Column.ONE, (predictor, one) -> 1 / ((odds ? 1 : 0) + Math.exp(-predictor))))
        .map(mean -> Math.log(odds ? mean / (1 - mean) : mean)).toArray();
  }

  /** The same for the cumulative hazard, minus the logarithm of mean survival, under each person's baseline one. */
  public double[] expectedHazards(double[] baselines) {
    return Arrays.stream(expect(Column.of(baselines), (predictor, base) -> Math.expm1(-base * Math.exp(predictor))))
        .map(mean -> -Math.log1p(Math.max(mean, -1))).toArray();
  }

  private double[] expect(Column column, DoubleBinaryOperator function) {
    return new Posterior(model, threads, new Progress(0)).expect(regression, points, column, function);
  }

  /** After a fit: see {@link Posterior#compareSeconds}. */
  public double[][] compareSeconds(int exposure) {
    return sample.isKnown() ? new double[0][]
        : new Posterior(model, threads, new Progress(0)).compareSeconds(exposure, points);
  }

  /**
   * The first measure's error: its slope on the truth, the squared z of that relation, its correlation with the
   * earlier exposure's or NaN, and its standard deviation in each group, on the working scale.
   */
  public double[] describeError(int exposure) {
    ErrorModel error = model.errors[exposure];
    Column variance = error.firstVariance();
    double[] description = new double[3 + sample.groupCount];
    description[0] = error.gain();
    description[1] = error.moments.strength;
    description[2] = exposure == 0 ? Double.NaN : error.correlation(model.modelled[0]);
    for (int g = 0; g < sample.groupCount; g++) {
      int group = g;
      description[3 + g] = Math.sqrt(Arrays.stream(model.modelled).filter(i -> sample.groups[i] == group)
          .mapToDouble(variance::at).average().orElse(Double.NaN));
    }
    return description;
  }
}

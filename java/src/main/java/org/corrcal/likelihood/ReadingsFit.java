package org.corrcal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.corrcal.core.Fault;
import org.corrcal.core.Progress;
import org.corrcal.likelihood.mixture.Maximum;
import org.corrcal.likelihood.mixture.Mixture;
import org.corrcal.likelihood.numerics.LeastSquares;
import org.corrcal.likelihood.numerics.Subsample;

/** The first stage: the exposures and their readings without the outcome, under the law of error that fits best. */
final class ReadingsFit {
  /** For one exposure and for two. */
  private static final int[] MOST_IN_STRATUM = {6000, 1500};
  private static final int MOST_GRIDS = 4;
  /** It is only a start, and twice the gain forgone is at most this. */
  private static final double TOLERANCE = 0.5;
  /** How much log likelihood another law must gain over the normal one. */
  private static final double MARGIN = 2;
  /** Heavy tails are tried when the errors' kurtosis is so many standard errors above the normal's. */
  private static final double LEAST_KURTOSIS_SCORE = 2;
  private static final int FEWEST_ZERO_PAIRS = 5;

  final JointModel model;
  final Subsample subsample;
  Grid grid;
  private double logLikelihood;

  private ReadingsFit(JointModel model, Subsample given, int threads, Progress progress) {
    this.model = model;
    Sample sample = model.sample;
    grid = new Grid(model, model.locate(false), model.modelled);
    subsample = given != null ? given : new Subsample(grid.arrange(sample.where(i -> true)), sample.weights,
        i -> (sample.hasSecond(i) ? 1 : 0) + (i < sample.cohort ? 0 : 2), MOST_IN_STRATUM[sample.dimensions() - 1]);
    double[][] open = openEdges(sample.dimensions());
    for (int attempt = 0; !model.errorless; attempt++) {
      model.refusePartlyExact(grid);
      Points points = grid.points(open, 1);
      Maximum maximum = new Maximum(new Mixture(model.parts(subsample.people, subsample.weights, grid, points,
          grid.normaliser(points, open, 1), null), model.parameters, null, subsample.weights, threads, progress),
          TOLERANCE * subsample.inflation, 0, new double[0]);
      Grid used = grid;
      grid = new Grid(model, model.locate(false), model.modelled);
      boolean collapsed = Arrays.stream(model.exposures).anyMatch(ExposureModel::hasCollapsed);
      if (maximum.converged && used.suits(grid) && !collapsed) {
        logLikelihood = maximum.value + model.logJacobian(subsample.people, subsample.weights);
        return;
      } else if (collapsed || attempt == MOST_GRIDS || used.suits(grid)) {
        throw new Fault("convergence", "readings", new int[0], "The model of the readings did not converge.");
      }
    }
  }

  static double[][] openEdges(int dimensions) {
    double[][] edges = new double[dimensions][];
    Arrays.fill(edges, new double[] {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY});
    return edges;
  }

  /** {@code fixed} is the law to use, or null to choose. */
  static ReadingsFit of(Sample sample, ErrorLaw fixed, int threads, Progress progress) {
    LeastSquares cohort = new LeastSquares(sample.covariates.toArray(new double[0][]),
        sample.where(i -> i < sample.cohort), sample.weights);
    double[][] white = cohort.whitened();
    Function<ErrorLaw, JointModel> models = law -> new JointModel(sample, law, white, cohort.rank(sample.biasing));
    boolean positive = !sample.isKnown() && sample.exposures.stream()
        .allMatch(readings -> sample.where(i -> readings.positives(i) < readings.counts[i]).length == 0);
    if (fixed == ErrorLaw.LOGNORMAL && !positive && !keepsZeros(sample, 0)) {
      throw new Fault("law", "lognormal", new int[0], "A log-normal error needs positive readings, and repeats.");
    } else if (fixed == ErrorLaw.STUDENT && sample.dimensions() > 1) {
      throw new Fault("law", "t", new int[0], "Heavy tails are for one exposure.");
    }
    ErrorLaw law = fixed == null && !positive && keepsZeros(sample, FEWEST_ZERO_PAIRS) ? ErrorLaw.LOGNORMAL : fixed;
    if (law != null) {
      return new ReadingsFit(models.apply(law), null, threads, progress);
    }
    return choose(sample, models, positive, threads, progress);
  }

  /** Whether people read zero always or never, and at least so many with repeats do. */
  private static boolean keepsZeros(Sample sample, int fewest) {
    Readings readings = sample.exposures.get(0);
    return sample.dimensions() == 1 && !sample.systematic && !sample.isKnown()
        && sample.where(i -> readings.positives(i) < readings.counts[i] && !readings.allZero(i)).length == 0
        && sample.where(i -> sample.hasSecond(i) && readings.allZero(i)).length >= fewest;
  }

  private static ReadingsFit choose(Sample sample, Function<ErrorLaw, JointModel> models, boolean positive, int threads,
      Progress progress) {
    List<Fault> faults = new ArrayList<>();
    ReadingsFit best = null;
    // Heavy tails are tried last, and only if the better of the other laws leaves some.
    JointModel judged = null;
    for (ErrorLaw law : List.of(ErrorLaw.NORMAL, ErrorLaw.LOGNORMAL, ErrorLaw.STUDENT)) {
      boolean tried = law == ErrorLaw.NORMAL || (law == ErrorLaw.LOGNORMAL ? positive : hasLongTails(sample, judged));
      if (tried && (best == null || !best.model.errorless)) {
        try {
          JointModel model = models.apply(law);
          judged = judged == null ? model : judged;
          ReadingsFit fit = new ReadingsFit(model, best == null ? null : best.subsample, threads, progress);
          best = best == null || model.errorless || fit.merit() > best.merit() ? fit : best;
          judged = best.model;
        } catch (Fault fault) {
          faults.add(fault);
        }
      }
    }
    if (best == null) {
      throw faults.get(0);
    }
    return best;
  }

  private static boolean hasLongTails(Sample sample, JointModel model) {
    if (model == null || sample.dimensions() > 1 || sample.isKnown()) {
      return false;
    }
    ErrorMoments moments = model.errors[0].moments;
    return (sample.systematic ? moments.first : moments.unbiased).kurtosisScore() > LEAST_KURTOSIS_SCORE;
  }

  private double merit() {
    return logLikelihood + (model.law == ErrorLaw.NORMAL ? MARGIN * subsample.inflation : 0);
  }
}

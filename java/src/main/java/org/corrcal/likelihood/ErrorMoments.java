package org.corrcal.likelihood;

import java.util.Arrays;
import org.corrcal.core.Fault;
import org.corrcal.likelihood.mixture.Column;
import org.corrcal.likelihood.numerics.LeastSquares;

/** One exposure's error by the method of moments, on the working scale: where to start, and whether one can. */
final class ErrorMoments {
  /** Below this squared z, the readings say nothing of the truth. */
  private static final double LEAST_STRENGTH = 4;
  private static final double LEAST_KNOWN_RELIABILITY = 0.02;
  private static final int FEWEST_CONTRASTS = 3;

  /** Of the unbiased measure's error, or null if that is known or none. */
  Scatter unbiased;
  /** Of a systematic first measure about its line. */
  Scatter first;
  /** That line: slopes on the covariates, and then the intercept. */
  double[] line;
  /** Its slope on the truth. */
  double gain = 1;
  /** Of the truth, given the covariates. */
  double trueVariance;
  /** The squared z of the correlation between two measures, given the covariates. */
  double strength = Double.POSITIVE_INFINITY;

  private final Sample sample;
  private final Readings readings;
  private final int exposure;

  /** {@code cohort} regresses on the {@code covariates} among those who count, the {@code people}. */
  ErrorMoments(Sample sample, int exposure, Readings readings, double[][] covariates, LeastSquares cohort,
      int[] people) {
    this.sample = sample;
    this.readings = readings;
    this.exposure = exposure;
    if (!sample.isKnown() && !sample.trueValues) {
      unbiased = contrasts(people);
    }
    if (sample.systematic) {
      calibrate(covariates, Arrays.stream(people).filter(sample::hasSecond).toArray());
    } else {
      subtractError(cohort, people);
    }
    if (!(trueVariance > 0 && strength > LEAST_STRENGTH)) {
      throw fault("unidentified", "The readings say nothing of the true exposure beyond the covariates.");
    }
  }

  private Fault fault(String code, String message) {
    return new Fault(code, "exposure", new int[] {exposure}, message);
  }

  private Scatter contrasts(int[] people) {
    int from = sample.systematic ? 1 : 0;
    Scatter scatter = new Scatter(sample.systematic ? 1 : sample.groupCount);
    for (int i : people) {
      for (int j = from + 1; j < readings.counts[i]; j++) {
        scatter.add(sample.systematic ? 0 : sample.groups[i], sample.weights[i], readings.contrast(i, from, j));
      }
    }
    return enough(scatter);
  }

  private Scatter enough(Scatter scatter) {
    for (int g = 0; g < scatter.counts.length; g++) {
      if (scatter.counts[g] < FEWEST_CONTRASTS) {
        throw new Fault("subset", scatter.counts.length > 1 ? "group" : "exposure",
            new int[] {scatter.counts.length > 1 ? g : exposure}, "Too few second measures show the error's size.");
      }
    }
    return scatter;
  }

  private void subtractError(LeastSquares cohort, int[] people) {
    Column variance = sample.isKnown() ? Column.of(readings.knownVariances) : i -> unbiased.variance(sample.groups[i]);
    Column residual = cohort.residuals(i -> readings.mean(i, 0), sample.people);
    double total = cohort.mean(i -> residual.at(i) * residual.at(i));
    trueVariance = total - cohort.mean(i -> variance.at(i) / readings.counts[i]);
    if (sample.isKnown()) {
      trueVariance = trueVariance > LEAST_KNOWN_RELIABILITY * total ? trueVariance : 0;
    } else {
      double reliability = trueVariance / (trueVariance + cohort.mean(variance));
      strength = strength(reliability * reliability, Arrays.stream(people).filter(sample::hasSecond).count());
    }
  }

  private static double strength(double squaredCorrelation, long pairs) {
    return pairs * squaredCorrelation / Math.max(1 - squaredCorrelation, 0);
  }

  private void calibrate(double[][] covariates, int[] members) {
    LeastSquares subset = new LeastSquares(covariates, members, sample.weights);
    if (subset.rank(covariates.length) < covariates.length
        || members.length < covariates.length + 2 * FEWEST_CONTRASTS) {
      throw fault("subset", "The subset is too small, or a covariate does not vary in it.");
    }
    Column recorded = Column.of(readings.occasions[0]);
    Column reference = i -> readings.mean(i, 1);
    Column noise = i -> unbiased == null ? 0 : unbiased.variance(0) / (readings.counts[i] - 1);
    Column w = subset.residuals(recorded, sample.people);
    Column m = subset.residuals(reference, sample.people);
    double covariance = subset.mean(i -> w.at(i) * m.at(i));
    double ofReference = subset.mean(i -> m.at(i) * m.at(i));
    double ofRecorded = subset.mean(i -> w.at(i) * w.at(i));
    strength = strength(covariance * covariance / (ofReference * ofRecorded), members.length - covariates.length);
    trueVariance = ofReference - subset.mean(noise);
    gain = covariance / trueVariance;
    line = subset.fit(i -> recorded.at(i) - gain * reference.at(i));
    Scatter scatter = new Scatter(sample.groupCount);
    for (int i : members) {
      scatter.add(sample.groups[i], sample.weights[i], w.at(i) - gain * m.at(i));
    }
    first = enough(scatter);
    first.share = unbiased == null || unbiased.variance(0) == 0 ? 1
        : Math.max(0.1, 1 - gain * gain * subset.mean(noise) / subset.mean(i -> first.variance(sample.groups[i])));
  }

  /** The spread of errors about zero, by group. */
  static final class Scatter {
    /** E|t| on 5 degrees of freedom. */
    private static final double STUDENT_MEAN_SIZE = 0.949;

    final int[] counts;
    /** The part of the variance that is the instrument's own. */
    double share = 1;
    private final double[][] sums;

    Scatter(int groups) {
      counts = new int[groups];
      sums = new double[groups][5];
    }

    void add(int group, double weight, double error) {
      counts[group]++;
      double term = weight;
      for (int power = 0; power < sums[group].length; power++) {
        sums[group][power] += term;
        term *= Math.abs(error);
      }
    }

    double variance(int group) {
      return share * sums[group][2] / sums[group][0];
    }

    double scale(int group, ErrorLaw law) {
      return law == ErrorLaw.STUDENT ? Math.sqrt(share) * sums[group][1] / sums[group][0] / STUDENT_MEAN_SIZE
          : Math.sqrt(variance(group));
    }

    /** The excess kurtosis over its standard error under normality. */
    double kurtosisScore() {
      double excess = 0;
      for (int g = 0; g < counts.length; g++) {
        excess += sums[g][2] > 0 ? counts[g] * (sums[g][4] * sums[g][0] / (sums[g][2] * sums[g][2]) - 3) : 0;
      }
      return excess / Math.sqrt(24.0 * Arrays.stream(counts).sum());
    }
  }
}

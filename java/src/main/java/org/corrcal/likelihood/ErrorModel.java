package org.corrcal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.corrcal.core.Fault;
import org.corrcal.likelihood.mixture.Column;
import org.corrcal.likelihood.mixture.Factor;
import org.corrcal.likelihood.mixture.Nodes;
import org.corrcal.likelihood.mixture.NormalFactor;
import org.corrcal.likelihood.mixture.Parameters;
import org.corrcal.likelihood.mixture.Part;
import org.corrcal.likelihood.mixture.Predictor;
import org.corrcal.likelihood.mixture.StudentFactor;
import org.corrcal.likelihood.mixture.Vectors;

/**
 * One exposure's readings given its true value, on the working scale.
 *
 * <p>The <i>unbiased</i> readings are the repeats, or the biomarkers. Normal ones enter by their mean and by contrasts,
 * which are free of the truth. A <i>systematic</i> first measure is linear in the truth and the covariates. The second
 * exposure's readings are modelled given the first's, which correlates their errors.
 */
final class ErrorModel {
  private static final int NONE = Predictor.FIXED;

  final Readings readings;
  final ErrorMoments moments;
  private final Sample sample;
  private final ErrorLaw law;
  private final Parameters parameters;
  private final double[][] covariates;
  private final ErrorModel earlier;
  private final int exposure;
  private final int from;
  private final Column[] inGroup;

  private int[] logScales;
  /** What makes a log-normal reading's mean the truth. */
  private int[] shifts;
  private int[] firstLogScales;
  private int[] line;
  private int[] gains;
  /** The slope on the earlier exposure's error. */
  private int carried = NONE;

  ErrorModel(Sample sample, ErrorLaw law, Readings readings, ErrorMoments moments, double[][] covariates,
      ErrorModel earlier, Parameters parameters) {
    this.sample = sample;
    this.law = law;
    this.readings = readings;
    this.moments = moments;
    this.covariates = covariates;
    this.earlier = earlier;
    this.parameters = parameters;
    exposure = earlier == null ? 0 : 1;
    from = sample.systematic ? 1 : 0;
    inGroup = new Column[sample.groupCount];
    Arrays.setAll(inGroup, g -> inGroup.length == 1 ? Column.ONE : i -> sample.groups[i] == g ? 1 : 0);
    if (earlier != null && !sample.isKnown()) {
      carried = parameters.add(0);
    }
    if (moments.unbiased != null) {
      logScales = addScales(moments.unbiased, sample.systematic ? ErrorLaw.NORMAL : law);
      shifts = law == ErrorLaw.LOGNORMAL ? IntStream.range(0, logScales.length).map(this::addShift).toArray() : null;
    }
    if (sample.systematic) {
      firstLogScales = addScales(moments.first, law);
      line = Arrays.stream(moments.line).mapToInt(parameters::add).toArray();
      gains = IntStream.range(0, sample.dimensions()).map(a -> parameters.add(a == exposure ? moments.gain : 0))
          .toArray();
    }
  }

  private int[] addScales(ErrorMoments.Scatter scatter, ErrorLaw of) {
    return IntStream.range(0, scatter.counts.length)
        .map(g -> parameters.add(Math.log(Math.max(scatter.scale(g, of), 1e-100)))).toArray();
  }

  private boolean followsEarlier() {
    return earlier != null && !sample.systematic;
  }

  private int addShift(int group) {
    int own = logScales[group];
    if (!followsEarlier()) {
      return parameters.derive(values -> -Math.exp(2 * values[own]) / 2, own);
    }
    int other = earlier.logScales[group];
    return parameters.derive(values -> (values[carried] * (1 - values[carried]) * Math.exp(2 * values[other])
        - Math.exp(2 * values[own])) / 2, own, other, carried);
  }

  /** The scale of one unbiased reading's error, given the earlier exposure's. */
  private Column unbiasedScale() {
    if (sample.isKnown()) {
      double share = (earlier == null ? 1 : 1 - sample.knownCorrelation * sample.knownCorrelation)
          / (law == ErrorLaw.STUDENT ? StudentFactor.VARIANCE : 1);
      return i -> Math.sqrt(share * readings.knownVariances[i]);
    }
    return logScales == null ? i -> 0 : byGroup(logScales);
  }

  private Column byGroup(int[] logarithms) {
    double[] scales = Arrays.stream(logarithms).mapToDouble(index -> Math.exp(parameters.get(index))).toArray();
    return i -> scales[scales.length == 1 ? 0 : sample.groups[i]];
  }

  /** The slope of this exposure's unbiased error on the earlier one's. */
  private Column carriedSlope() {
    if (!followsEarlier()) {
      return i -> 0;
    }
    double[] other = earlier.readings.knownVariances;
    return sample.isKnown() ? i -> other[i] == 0 ? 0
        : sample.knownCorrelation * Math.sqrt(readings.knownVariances[i] / other[i]) : i -> parameters.get(carried);
  }

  /** The variance of one unbiased reading's error on the working scale. */
  Column unbiasedVariance() {
    Column scale = unbiasedScale();
    Column slope = carriedSlope();
    Column other = followsEarlier() ? earlier.unbiasedVariance() : i -> 0;
    double factor = law == ErrorLaw.STUDENT && !sample.systematic ? StudentFactor.VARIANCE : 1;
    return i -> factor * scale.at(i) * scale.at(i) + slope.at(i) * slope.at(i) * other.at(i);
  }

  /** The variance of the first measure's error, or of its scatter about its line, on the working scale. */
  Column firstVariance() {
    if (!sample.systematic) {
      return unbiasedVariance();
    }
    Column scale = byGroup(firstLogScales);
    Column other = earlier == null ? i -> 0 : earlier.firstVariance();
    double slope = earlier == null ? 0 : parameters.get(carried);
    double factor = law == ErrorLaw.STUDENT ? StudentFactor.VARIANCE : 1;
    return i -> factor * scale.at(i) * scale.at(i) + slope * slope * other.at(i);
  }

  /** Between this exposure's first measure's error and the earlier one's. */
  double correlation(int person) {
    double slope = sample.systematic ? parameters.get(carried) : carriedSlope().at(person);
    return slope * Math.sqrt(earlier.firstVariance().at(person) / firstVariance().at(person));
  }

  /** The first measure's slope on its own true value. */
  double gain() {
    return !sample.systematic ? 1 : parameters.get(gains[exposure])
        + (earlier == null ? 0 : parameters.get(carried) * parameters.get(earlier.gains[exposure]));
  }

  /** Where each person's readings put the truth. Among two exposures a systematic measure says it only roughly. */
  Location locate(Readings used) {
    Location location = new Location(sample.people);
    Column scale = unbiasedScale();
    Column variance = unbiasedVariance();
    Column firstScale = sample.systematic ? byGroup(firstLogScales) : null;
    double[] bias = sample.systematic ? bias() : null;
    double gain = earlier == null && sample.dimensions() == 1 ? gain() : moments.gain;
    for (int i = 0; i < sample.people; i++) {
      int count = used.counts[i] - from;
      if (count > 0) {
        location.centres[i] = used.mean(i, from) + (law == ErrorLaw.LOGNORMAL ? variance.at(i) / 2 : 0);
        location.sharpness[i] = scale.at(i) / Math.sqrt(count);
        location.spreads[i] = followsEarlier() ? Math.sqrt(variance.at(i) / count) : location.sharpness[i];
      } else {
        location.centres[i] = (used.occasions[0][i] - bias[i]) / gain;
        location.spreads[i] = firstScale.at(i) / Math.abs(gain);
        location.sharpness[i] = location.spreads[i];
      }
      location.singles[i] = location.spreads[i] * Math.sqrt(Math.max(1, count));
      if (count > 0 && sample.systematic && location.sharpness[i] > 0) {
        location.sharpness[i] /= Math.hypot(1, location.sharpness[i] * gain / firstScale.at(i));
      }
    }
    return location;
  }

  private double[] bias() {
    double[] values = sample.dimensions() > 1 ? moments.line
        : Arrays.stream(line).mapToDouble(parameters::get).toArray();
    double[] bias = new double[sample.people];
    Arrays.fill(bias, values[covariates.length]);
    for (int j = 0; j < covariates.length; j++) {
      Vectors.addMultiple(values[j], covariates[j], bias, bias.length);
    }
    return bias;
  }

  /** The unbiased ones among the {@code used} readings, given the {@code truth} of each exposure. */
  Factor unbiasedFactor(Column[] truth, Readings used, Readings earlierUsed) {
    Predictor mean = new Predictor().add(NONE, truth[exposure], Column.ONE);
    if (followsEarlier()) {
      Column slope = sample.isKnown() ? carriedSlope() : Column.ONE;
      mean.add(carried, Column.ONE, i -> slope.at(i) * earlierUsed.mean(i, 0)).add(carried, truth[0], slope, -1);
    }
    if (shifts != null) {
      addByGroup(mean, shifts);
    }
    Column known = unbiasedScale();
    Predictor logScale = sample.isKnown() ? Predictor.fixed(i -> Math.log(known.at(i)))
        : addByGroup(new Predictor(), logScales);
    if (law == ErrorLaw.STUDENT && !sample.systematic) {
      return new StudentFactor(Arrays.stream(used.occasions).map(Column::of).toArray(Column[]::new),
          i -> used.counts[i], mean, logScale);
    }
    logScale.add(NONE, Column.ONE, i -> used.counts[i] == from + 1 ? 0 : Math.log(used.counts[i] - from), -0.5);
    return new NormalFactor(i -> used.mean(i, from), mean, logScale);
  }

  private Predictor addByGroup(Predictor predictor, int[] coefficients) {
    for (int g = 0; g < coefficients.length; g++) {
      predictor.add(coefficients[g], Column.ONE, coefficients.length == 1 ? Column.ONE : inGroup[g]);
    }
    return predictor;
  }

  Factor systematicFactor(Column[] truth, Column[] exact) {
    Predictor mean = new Predictor().add(line[exact.length], Column.ONE, Column.ONE);
    for (int j = 0; j < exact.length; j++) {
      mean.add(line[j], Column.ONE, exact[j]);
    }
    for (int a = 0; a < gains.length; a++) {
      mean.add(gains[a], truth[a], Column.ONE);
    }
    if (earlier != null) {
      mean.add(carried, Column.ONE, Column.of(earlier.readings.occasions[0]));
    }
    Column first = Column.of(readings.occasions[0]);
    Predictor logScale = addByGroup(new Predictor(), firstLogScales);
    return law == ErrorLaw.STUDENT ? new StudentFactor(new Column[] {first}, Column.ONE, mean, logScale)
        : new NormalFactor(first, mean, logScale);
  }

  /** What these people's unbiased readings say beyond their means. */
  List<Part> contrasts(int[] people, Column weight) {
    List<Part> parts = new ArrayList<>();
    boolean byMean = logScales != null && (law != ErrorLaw.STUDENT || sample.systematic);
    for (int j = from + 1; byMean && j < readings.occasions.length; j++) {
      int occasion = j;
      Predictor mean = new Predictor();
      if (followsEarlier()) {
        mean.add(carried, Column.ONE, i -> earlier.readings.contrast(i, from, occasion));
      }
      Factor factor = new NormalFactor(i -> readings.contrast(i, from, occasion), mean,
          addByGroup(new Predictor(), logScales));
      parts.add(new Part(Nodes.OWN, Arrays.stream(people).filter(i -> readings.counts[i] > occasion).toArray(), weight,
          List.of(factor)));
    }
    return parts;
  }

  /** From the density that the factors give to that of the person's readings as recorded, in logarithms. */
  double logJacobian(int person) {
    int count = readings.counts[person];
    boolean byMean = count > from && (law != ErrorLaw.STUDENT || sample.systematic);
    return (byMean ? -Math.log(count - from) / 2 : 0)
        - (law == ErrorLaw.LOGNORMAL ? count * readings.mean(person, 0) : 0);
  }

  /** No smooth law describes a measure that is often exactly right. */
  void refuseFrequentAgreement(int[] members) {
    long same = Arrays.stream(members).filter(i -> readings.occasions[0][i] == readings.occasions[1][i]).count();
    if (2 * same > members.length) {
      throw new Fault("agreement", "exposure", new int[] {exposure}, "Most second measures equal the first.");
    }
  }

  /** For each person, on the working scale. */
  static final class Location {
    final double[] centres;
    /** The standard error of the centre. */
    final double[] spreads;
    /** The same from one reading. */
    final double[] singles;
    /** The width of the readings' likelihood, given the other exposure. */
    final double[] sharpness;

    Location(int people) {
      centres = new double[people];
      spreads = new double[people];
      singles = new double[people];
      sharpness = new double[people];
    }
  }
}

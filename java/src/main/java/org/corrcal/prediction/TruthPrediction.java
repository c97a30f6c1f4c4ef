package org.corrcal.prediction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.corrcal.adaptive.Weighing;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Inverses;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.corrcal.core.Workers;
import org.corrcal.design.Design;
import org.corrcal.design.Family;
import org.corrcal.design.Layout;
import org.corrcal.estimator.Options;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Blocks;
import org.corrcal.rows.Layer;
import org.corrcal.tails.TrimmingRule;

/**
 * Replaces each first measure by a prediction of its truth, where the study's predictors add to it. An audited record's
 * prediction leaves out its own audit. The predictions are then held fixed, like any first measure, so a poor one costs
 * precision and nothing else.
 */
public final class TruthPrediction {
  /** Past this many predictors, a prior that they all share is tried too: each may be too weak to show alone. */
  private static final int MANY = 3;
  private static final int LEAST_SPARE = 10;
  /** The least that a count is predicted to be, as a share of its mean. */
  private static final double LEAST_COUNT = 0.01;

  private final Cohort cohort;
  private final Layout layout;
  private final int column;
  private final int[] people;
  private final double[] truths;
  private final boolean binary;
  private final List<Feature> features = new ArrayList<>();
  private final List<int[]> groups = new ArrayList<>();
  private final int fixed;
  /** The place among the features of the outcome, if it helps the fit but must not enter the prediction; else -1. */
  private int withheld = -1;

  private TruthPrediction(Cohort cohort, int place, int[] members) {
    this.cohort = cohort;
    layout = cohort.layout();
    column = layout.measured[place];
    people = Indices.pick(cohort.sampling().subsetPeople(), members);
    truths = Indices.pick(cohort.remeasured(place, 0), members);
    binary = Arrays.stream(truths).allMatch(value -> value == 0 || value == 1);
    addModelColumns();
    fixed = 1 + features.size();
    int[] linear = cohort.predictors().stream().map(values -> Feature.linear(values, people)).filter(Feature::varies)
        .mapToInt(feature -> addGroup(List.of(feature))[0]).toArray();
    if (linear.length >= MANY) {
      groups.add(linear);
    }
    Stream.concat(cohort.predictors().stream(), Stream.of(cohort.recorded(column)))
        .forEach(values -> Feature.shapes(values, people).forEach(this::addGroup));
  }

  /** The study with those predictions as its first measures; itself if it has no predictors, or they add nothing. */
  public static Cohort of(Cohort cohort, Options options) {
    return !cohort.hasPredictors() ? cohort : cohort.shared("predicted", Cohort.class, () -> {
      Map<Integer, double[]> predictions = new TreeMap<>();
      double[] trust = Weighing.of(cohort, TrimmingRule.sources(cohort), options).of(cohort.subsetFirst()).trust;
      for (int place = 0; place < cohort.layout().proneCount(); place++) {
        double[] second = cohort.remeasured(place, 0);
        int[] members = IntStream.range(0, second.length).filter(member -> !Double.isNaN(second[member])).toArray();
        TruthPrediction prediction = new TruthPrediction(cohort, place, members);
        prediction.predict(Indices.pick(trust, members), options.threads)
            .ifPresent(values -> predictions.put(prediction.column, values));
      }
      return withoutCollinear(cohort, predictions);
    });
  }

  /** Two columns that lack a first measure may be predicted by the same feature alone. */
  private static Cohort withoutCollinear(Cohort cohort, Map<Integer, double[]> predictions) {
    if (predictions.isEmpty()) {
      return cohort;
    }
    Cohort predicted = cohort.withFirstMeasures(predictions);
    try {
      Inverses.ofCrossProducts(new Moments(predicted, 1).of(predicted.subsetFirst()).value(),
          Indices.concat(predicted.layout().recorded, predicted.layout().outcome), Layer.SUBSET);
      return predicted;
    } catch (Fault collinear) {
      OptionalInt culprit = Arrays.stream(collinear.columns()).filter(predictions::containsKey).findFirst();
      culprit.ifPresent(predictions::remove);
      return culprit.isPresent() ? withoutCollinear(cohort, predictions) : predicted;
    }
  }

  /**
   * An exposure's prediction must not hold the outcome where it becomes a regressor or an instrument. The linear model
   * adds the outcome's own part itself, and gains only from what a logit makes of it.
   */
  private void addModelColumns() {
    int outcome = layout.outcome[0];
    Arrays.stream(layout.recorded).skip(1).forEach(own -> features.add(Feature.linear(cohort.recorded(own), people)));
    boolean validated = cohort.design().has(Design.Trait.TRUE_VALUES);
    if (column == outcome || validated && (!binary || cohort.family() == Family.LINEAR)) {
      features.add(Feature.linear(cohort.recorded(outcome), people));
      withheld = column == outcome || binary ? -1 : features.size();
    }
  }

  private int[] addGroup(List<Feature> group) {
    int[] places = Indices.range(1 + features.size(), 1 + features.size() + group.size());
    features.addAll(group);
    groups.add(places);
    return places;
  }

  private Optional<double[]> predict(double[] weights, int threads) {
    double[] first = Indices.pick(cohort.recorded(column), people);
    if (people.length < fixed + LEAST_SPARE || IntStream.range(0, first.length).allMatch(i -> first[i] == truths[i])) {
      return Optional.empty();
    }
    double[][] values = Stream.concat(Stream.of(Dense.filled(people.length, 1)),
        features.stream().map(feature -> Arrays.stream(people).mapToDouble(feature::at).toArray()))
        .toArray(double[][]::new);
    double centre = binary ? 0 : StatUtils.mean(truths);
    RidgeFit fit = new RidgeFit(values, fixed, groups, Arrays.stream(truths).map(value -> value - centre).toArray(),
        weights, binary);
    if (fit.active.length == fixed) {
      return Optional.empty();
    }
    double[] predictions = new double[cohort.sampling().cohortSize()];
    int step = Blocks.rowsPerBlock(1);
    Workers.forEach((predictions.length + step - 1) / step, predictions.length < 32 * step ? 1 : threads,
        (block, worker) -> IntStream.range(block * step, Math.min(predictions.length, (block + 1) * step))
            .forEach(person -> predictions[person] = centre + line(fit.active, fit.coefficients, person)));
    for (int i = 0; i < people.length; i++) {
      predictions[people[i]] = centre + line(fit.active, fit.without(i), people[i]);
    }
    DoubleUnaryOperator scale = ownScale(centre);
    Arrays.setAll(predictions, person -> scale.applyAsDouble(predictions[person]));
    return StatUtils.max(predictions) > StatUtils.min(predictions) ? Optional.of(predictions) : Optional.empty();
  }

  private double line(int[] active, double[] coefficients, int person) {
    double sum = coefficients[0];
    for (int j = 1; j < active.length; j++) {
      sum += active[j] == withheld ? 0 : coefficients[j] * features.get(active[j] - 1).at(person);
    }
    return sum;
  }

  /** A prediction must be a value that the outcome model can take. */
  private DoubleUnaryOperator ownScale(double mean) {
    Family family = column == layout.outcome[0] ? cohort.family() : Family.LINEAR;
    if (binary) {
      return logit -> family.isCox() ? (logit > 0 ? 1 : 0) : 1 / (1 + Math.exp(-logit));
    }
    if (family == Family.LINEAR) {
      return value -> value;
    }
    return value -> family == Family.LOGISTIC ? Math.max(0, Math.min(1, value)) : Math.max(LEAST_COUNT * mean, value);
  }
}

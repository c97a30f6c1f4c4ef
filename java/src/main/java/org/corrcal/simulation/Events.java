package org.corrcal.simulation;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.corrcal.design.Family;
import org.corrcal.simulation.Fields.Range;

/** How a scenario's binary, count or survival outcome arises, and how it is recorded. */
final class Events {
  /** The fields that describe it. All may be absent. */
  static final List<String> FIELDS = List.of("model", "sensitivity", "specificity", "follow_up", "error_sd_time");
  /** The name of a survival time. */
  static final String TIME = "time";

  private static final double LARGEST_MEAN = 1e6;

  final double timeErrorSd;
  private final String model;
  private final Family family;
  private final double sensitivity;
  private final double specificity;
  private final double followUp;

  private Events(Fields fields) {
    model = fields.has("model") ? fields.choice("model", "linear", "logistic", "poisson", "cox") : "linear";
    family = "cox".equals(model) ? Family.EFRON : Family.named(model);
    sensitivity = setting(fields, "sensitivity", Range.PROBABILITY, 1, family != Family.LINEAR);
    specificity = setting(fields, "specificity", Range.PROBABILITY, 1, family != Family.LINEAR);
    followUp = setting(fields, "follow_up", Range.POSITIVE, 1, family.isCox());
    timeErrorSd = setting(fields, "error_sd_time", Range.SPREAD, 0, family.isCox());
  }

  /** Null for a linear model. */
  static Events read(Fields fields) {
    Events events = new Events(fields);
    return events.family == Family.LINEAR ? null : events;
  }

  /** Refuses a field that would have no effect on this model. */
  void refuseUnless(boolean unused, String field) {
    if (!unused) {
      throw Fields.fault(field, "does not apply when `model` is \"" + model + "\"");
    }
  }

  boolean hasTimes() {
    return family.isCox();
  }

  boolean isMisclassified() {
    return sensitivity < 1 || specificity < 1;
  }

  /** The numbers that tell this outcome from every other. */
  double[] parameters() {
    return new double[] {hasTimes() ? 3 : family == Family.POISSON ? 2 : 1, sensitivity, specificity, followUp};
  }

  /** The family that fits these outcomes. As in rcglm(), counts that never exceed 1 are not taken to be Poisson. */
  Family family(double[] outcomes) {
    return family == Family.POISSON && Arrays.stream(outcomes).allMatch(count -> count <= 1) ? Family.QUASI_POISSON
        : family;
  }

  /** The true outcomes and then any times, from the linear predictor. */
  double[][] draw(double[] predictor, UniformRandomProvider uniform) {
    if (hasTimes()) {
      return drawSurvival(predictor, uniform);
    }
    return new double[][] {Arrays.stream(predictor).map(eta -> family == Family.POISSON ? drawCount(eta, uniform)
        : uniform.nextDouble() < expit(eta) ? 1 : 0).toArray()};
  }

  /**
   * One person's recorded outcome. Each true event may be missed, and a person with none may be given one.
   *
   * @param shift is added to the log odds of recording an event
   */
  double record(double outcome, double shift, UniformRandomProvider uniform) {
    double usual = outcome > 0 ? sensitivity : 1 - specificity;
    double chance = expit(StrictMath.log(usual / (1 - usual)) + shift);
    int recorded = 0;
    for (int event = 0; event < Math.max(1, outcome); event++) {
      recorded += uniform.nextDouble() < chance ? 1 : 0;
    }
    return recorded;
  }

  /** One person's recorded time, whose logarithm has this error. */
  static double recordTime(double time, double error) {
    double recorded = time * StrictMath.exp(error);
    if (Double.isInfinite(recorded)) {
      throw Fields.fault("error_sd_time", "and `bias` give an infinite time. They describe the time's logarithm");
    }
    return recorded;
  }

  private double[][] drawSurvival(double[] predictor, UniformRandomProvider uniform) {
    ZigguratSampler.Exponential exponential = ZigguratSampler.Exponential.of(uniform);
    double[] failed = new double[predictor.length];
    double[] times = new double[predictor.length];
    for (int i = 0; i < times.length; i++) {
      double failure = exponential.sample() * StrictMath.exp(-predictor[i]);
      double censoring = followUp * (1 - uniform.nextDouble());
      failed[i] = failure <= censoring ? 1 : 0;
      times[i] = Math.min(failure, censoring);
    }
    return new double[][] {failed, times};
  }

  private static double drawCount(double eta, UniformRandomProvider uniform) {
    double mean = StrictMath.exp(eta);
    if (mean > LARGEST_MEAN) {
      throw Fields.fault("intercept", "and the slopes give a mean count above 1e6. They describe its logarithm");
    }
    return mean > 0 ? PoissonSampler.of(uniform, mean).sample() : 0;
  }

  private static double expit(double logOdds) {
    return 1 / (1 + StrictMath.exp(-logOdds));
  }

  private double setting(Fields fields, String field, Range range, double usual, boolean applies) {
    double value = fields.has(field) ? fields.number(field, range) : usual;
    refuseUnless(applies || value == usual, field);
    return value;
  }
}

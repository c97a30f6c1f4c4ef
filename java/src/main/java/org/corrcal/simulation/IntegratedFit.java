package org.corrcal.simulation;

import java.util.Arrays;
import org.corrcal.core.Fault;
import org.corrcal.core.Progress;
import org.corrcal.design.Design;
import org.corrcal.design.Family;
import org.corrcal.likelihood.Estimation;
import org.corrcal.likelihood.LikelihoodFit;
import org.corrcal.likelihood.Outcome;
import org.corrcal.likelihood.Regressors;
import org.corrcal.likelihood.Sample;

/** Method "likelihood" on a simulated cohort. A scenario's model is linear, so there is no formula to evaluate. */
final class IntegratedFit {
  final double[] estimates;
  final double[] variances;

  IntegratedFit(Scenario scenario, SimulatedCohort data, Family family) {
    requireSuited(scenario);
    double[] ones = new double[scenario.rows];
    Arrays.fill(ones, 1);
    Sample sample = new Sample(ones, ones.length, scenario.design.has(Design.Trait.TWO_PHASES),
        scenario.design.has(Design.Trait.TRUE_VALUES));
    Regressors regressors = new Regressors();
    for (int j = 0; j < scenario.regressors(); j++) {
      double[][] readings = data.readings(j);
      if (j < scenario.exposures) {
        sample.addExposure(readings, null);
        regressors.add(j, null);
      } else {
        sample.addCovariate(readings[0], true);
        regressors.add(Regressors.EXACT, readings[0]);
      }
    }
    Outcome.Kind kind = family == Family.QUASI_POISSON ? Outcome.Kind.POISSON : Outcome.Kind.valueOf(family.name());
    Outcome outcome = new Outcome(kind, data.readings(scenario.regressors()));
    if (scenario.hasTimes()) {
      outcome.setTimes(null, data.readings(scenario.regressors() + 1)[0], new int[ones.length]);
    }
    Estimation estimation = new Estimation(sample, null, 1, 1, new Progress(0));
    LikelihoodFit fit = null;
    while (fit == null) {
      fit = estimation.fit(outcome, regressors, estimation.layPoints(), new Progress(0));
    }
    estimates = fit.coefficients();
    variances = Arrays.stream(fit.influence(new int[0], new double[0]))
        .mapToDouble(influence -> Arrays.stream(influence).map(value -> value * value).sum()).toArray();
  }

  static void requireSuited(Scenario scenario) {
    if (scenario.exposures < 1 || scenario.exposures > Sample.MOST_EXPOSURES) {
      throw new Fault("method", "one or two exposures with error");
    }
  }
}

package org.corrcal.selection;

import java.util.Arrays;
import org.corrcal.algebra.Dense;
import org.corrcal.core.Indices;

/** The records audited so far, with their second measures. */
public final class Pilot {
  /** What an estimator does with the first measure, which decides what an audit has left to tell it. */
  public enum Use {
    /** It predicts each record's true influence. */
    PREDICTION,
    /** The first measure of the regressors is an instrument, and the true residual is predicted. */
    INSTRUMENT,
    /** The same, but the first measure's residual is taken at face value. */
    DIFFERENCE,
    /** Nothing. */
    NONE;

    boolean hasInstruments() {
      return this == INSTRUMENT || this == DIFFERENCE;
    }
  }

  /** Their places in the cohort. */
  final int[] records;
  final Records truth;
  final Use use;

  /** The weights of {@code truth} make it stand for the cohort. */
  Pilot(int[] records, Records truth, Use use) {
    this.records = records;
    this.truth = truth;
    this.use = use;
  }

  int size() {
    return records.length;
  }

  /**
   * The true leverages for a term. They keep the cohort's direction, which a few audited rows could not estimate, and
   * so each true regressor is first put in the units of its first measure.
   */
  double[] leverage(Records cohort, Leverage direction, int term, double[] recorded, int[] exposures) {
    double[] leverage = Indices.pick(recorded, records);
    for (int j = 0; j < exposures.length && !use.hasInstruments(); j++) {
      double[] first = centred(Indices.pick(cohort.regressors[exposures[j]], records));
      double[] second = centred(truth.regressors[exposures[j]]);
      double squares = product(second, second);
      double units = squares > 0 ? product(first, second) / squares : 0;
      double share = direction.share(term, exposures[j]);
      Arrays.setAll(leverage, i -> leverage[i] + share * (units * second[i] - first[i]));
    }
    return leverage;
  }

  /** What these leverages must be divided by for a unit change in the true coefficient to show as one. */
  double response(double[] leverage, int term) {
    if (term == 0) {
      return 1;
    }
    double[] moved = Values.of(size(), i -> truth.weights[i] * truth.sensitivity(i));
    double[] regressor = truth.regressors[term - 1];
    double[] centres = Values.means(regressor, moved, truth.strata);
    Arrays.setAll(moved, i -> moved[i] * (regressor[i] - centres[truth.strata[i]]));
    return Dense.dot(moved, leverage);
  }

  private double[] centred(double[] values) {
    double mean = Values.mean(values, truth.weights);
    return Arrays.stream(values).map(value -> value - mean).toArray();
  }

  private double product(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += truth.weights[i] * a[i] * b[i];
    }
    return sum;
  }
}

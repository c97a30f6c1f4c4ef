package org.corrcal.selection;

import java.util.List;
import org.corrcal.algebra.Dense;
import org.corrcal.core.Indices;

/**
 * What an audit would reveal of a record's influence on one term. The true leverage h and residual m are each a
 * prediction from the first measure plus an error, and the influence is their product. Learning the two errors apart
 * needs far fewer rows than learning from the products would.
 */
final class Forecast {
  /** The remoteness beyond which a first measure may be discounted. The pilot picks one. */
  private static final double[] REACHES = {Double.POSITIVE_INFINITY, 10, 5};
  /** The errors' correlation is shrunk as if this many more rows had shown none. */
  private static final double UNCORRELATED_ROWS = 30;

  private final FirstLook first;
  private final Pilot.Use use;
  private final Plane leverage;
  private final Plane residual;
  private final ErrorSizes leverageError;
  private final ErrorSizes residualError;
  private final double correlation;

  /** Before any audit. */
  Forecast(FirstLook first) {
    this.first = first;
    use = Pilot.Use.PREDICTION;
    leverage = new Plane(first, 1, 0);
    residual = new Plane(first, 0, 1);
    leverageError = new ErrorSizes(first.leverageError);
    residualError = new ErrorSizes(first.residualError);
    correlation = 0;
  }

  /** From the pilot's {@code rows}; {@code leverages} are the whole pilot's true ones. */
  Forecast(FirstLook first, Pilot pilot, double[] leverages, int[] rows, List<Grouping> groupings) {
    this.first = first;
    use = pilot.use;
    int[] records = Indices.pick(pilot.records, rows);
    double[] weights = Indices.pick(pilot.truth.weights, rows);
    double[] h = Indices.pick(leverages, rows);
    double[] m = Indices.pick(pilot.truth.residuals, rows);
    leverage = Plane.best(first, records, h, weights, REACHES);
    residual = Plane.best(first, records, m, weights, REACHES);
    double[] across = Values.of(rows.length, i -> h[i] - leverage.at(records[i]));
    double[] up = Values.of(rows.length, i -> m[i] - residual.at(records[i]));
    leverageError = new ErrorSizes(first.leverageError, records, Values.squares(across), trace(h), groupings);
    residualError = new ErrorSizes(first.residualError, records, Values.squares(up), trace(m), groupings);
    double products = 0;
    double most = 0;
    for (int i = 0; i < rows.length; i++) {
      products += across[i] * up[i];
      most += Math.sqrt(leverageError.of(records[i]) * residualError.of(records[i]));
    }
    correlation = most > 0 ? Math.max(-1, Math.min(1, products / most)) / (1 + UNCORRELATED_ROWS / rows.length) : 0;
  }

  /** The expected influence, apart from a constant. */
  double influence(int record) {
    return leverage.at(record) * residual.at(record);
  }

  /** The variance of the influence about that. */
  double variance(int record) {
    double h = leverage.at(record);
    double m = residual.at(record);
    double across = leverageError.of(record);
    double up = residualError.of(record);
    return Math.max(0, h * h * up + m * m * across + 2 * h * m * correlation * Math.sqrt(across * up))
        + (1 + correlation * correlation) * across * up;
  }

  /** The mean square of the part of the influence that the estimator can get only from an audit. */
  double unknown(int record) {
    double overlooked = use == Pilot.Use.NONE ? influence(record)
        : use == Pilot.Use.DIFFERENCE ? influence(record) - leverage.at(record) * first.residual[record] : 0;
    return variance(record) + overlooked * overlooked;
  }

  boolean dependsOn(Grouping grouping) {
    return leverageError.dependsOn(grouping) || residualError.dependsOn(grouping);
  }

  /** A total of squared errors that is negligible beside these values, but well above their rounding. */
  private static double trace(double[] values) {
    return 1e-8 * Dense.dot(values, values);
  }
}

package org.corrcal.linear;

import org.corrcal.algebra.Matrix;
import org.corrcal.design.Layout;

/**
 * A linear model with the exact columns eliminated: equations [D n] for the exposures' slopes, D b = n, and the
 * regression of the exposures and the outcome on the exact columns, from which the other coefficients follow.
 */
public final class SlopeEquations {
  private final Layout layout;
  private final Matrix equations;
  private final Matrix onExact;

  public SlopeEquations(Layout layout, Matrix equations, Matrix onExact) {
    this.layout = layout;
    this.equations = equations;
    this.onExact = onExact;
  }

  /** Instrumental variables, from the regression of the true exposures and outcome on the instruments. */
  static SlopeEquations instrumental(Layout layout, Matrix onInstruments) {
    return new SlopeEquations(layout, onInstruments.pickRows(layout.exposures), onInstruments.pickRows(layout.exact));
  }

  /** The same model with other equations for its slopes. */
  public SlopeEquations with(Matrix others) {
    return new SlopeEquations(layout, others, onExact);
  }

  public Matrix equations() {
    return equations;
  }

  public Matrix denominator() {
    return equations.pickColumns(layout.measuredExposures());
  }

  public Matrix coefficients() {
    return coefficients(slopes(equations));
  }

  /** All the coefficients, given the exposures' slopes. */
  public Matrix coefficients(Matrix slopes) {
    int count = layout.regressors.length;
    return slopes.embedRows(count, layout.exposures)
        .plus(onExact.times(residualWeights(slopes)).embedRows(count, layout.exact));
  }

  /** The solution b of D b = n, for any [D n]. */
  public Matrix slopes(Matrix system) {
    return system.pickColumns(layout.measuredExposures()).solve(system.pickColumns(layout.measuredOutcome()));
  }

  /** (-b, 1), which takes the exposures and the outcome to the residual. */
  public Matrix residualWeights(Matrix slopes) {
    int count = layout.measured.length;
    return Matrix.identity(1).embedRows(count, layout.measuredOutcome())
        .minus(slopes.embedRows(count, layout.measuredExposures()));
  }
}

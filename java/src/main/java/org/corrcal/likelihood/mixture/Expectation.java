package org.corrcal.likelihood.mixture;

import java.util.function.DoubleBinaryOperator;

/**
 * Not a density: it leaves the weights alone. As a part's last factor it names the function of a predictor, and of a
 * column, whose posterior mean {@link Mixture#expectations} gives.
 */
public final class Expectation extends Factor {
  private final DoubleBinaryOperator function;

  public Expectation(Predictor predictor, Column column, DoubleBinaryOperator function) {
    super(new Column[] {column}, predictor);
    this.function = function;
  }

  /** The function's values go where a derivative would. */
  @Override
  void weigh(Cell cell) {
    for (int i = 0; i < cell.size; i++) {
      cell.first[0][i] = function.applyAsDouble(cell.values[0][i], cell.data[0][i]);
    }
  }
}

package org.corrcal.likelihood;

import java.util.ArrayList;
import java.util.List;
import org.corrcal.core.Fault;

/** The model's columns, without the intercept. Each is a function of the true exposures times an exact column. */
public final class Regressors {
  /** In place of a function's number, for an exact column. */
  public static final int EXACT = -1;

  final List<Integer> functions = new ArrayList<>();
  final List<double[]> multipliers = new ArrayList<>();
  /** For a column of size 1, on the scale of the link or of the outcome's standard deviation. */
  final List<Double> penalties = new ArrayList<>();

  /** {@code multiplier} has a value for every person, or is null for 1. */
  public void add(int function, double[] multiplier) {
    add(function, multiplier, 0);
  }

  void add(int function, double[] multiplier, double penalty) {
    Fault.require(function >= 0 || function == EXACT && multiplier != null, "A column needs a function or values.");
    functions.add(function);
    multipliers.add(multiplier);
    penalties.add(penalty);
  }

  public int size() {
    return functions.size();
  }
}

package org.corrcal.check.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.corrcal.algebra.Dense;
import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.core.Indices;
import org.corrcal.design.Design;
import org.corrcal.design.Response;

/**
 * An audit that lists only what it changed makes every record seem wrong. So does a continuous error, so some other
 * sign is needed too.
 */
public final class CorrectionsOnly implements Check {
  private static final int LEAST_ROWS = 10;
  private static final double MANY_MORE = 1.2;
  private static final int CHANCE_AGREEMENTS = 5;
  private static final int MOST_EXAMINED = 5000;
  /** In standard errors. */
  private static final double BEYOND_CHANCE = 3.5;

  @Override
  public void run(CheckedFit fit) {
    int size = fit.sampling.subsetPeople().length;
    if (!fit.has(Design.Trait.TRUE_VALUES) || fit.description.marksAudited() || size < LEAST_ROWS) {
      return;
    }
    List<Variable> variables = variables(fit);
    // A list of corrections may fill in the rest of a record that had one.
    if (IntStream.range(0, size).anyMatch(i -> variables.stream().allMatch(own -> own.lacks(i) || own.agree(i, i)))) {
      return;
    }
    String sign = fit.description.listedRows() > MANY_MORE * size ? "unfilled_table" : null;
    boolean atRandom = !fit.sampling.isUnequal() && !fit.sampling.isExternal();
    for (Variable variable : variables) {
      sign = sign == null ? variable.sign(atRandom) : sign;
    }
    if (sign != null) {
      fit.report("corrections_only").phrase("sign", sign);
    }
  }

  /** Each error-prone term, then the outcome and what goes with it. */
  private static List<Variable> variables(CheckedFit fit) {
    Map<Integer, Variable> terms = new LinkedHashMap<>();
    for (int j : fit.layout.recordedProne()) {
      int column = fit.layout.measured[j];
      int term = j < fit.layout.exposures.length ? fit.description.term(column) : 0;
      terms.computeIfAbsent(term, unseen -> new Variable(fit.cohort.recorded(column)))
          .add(fit.cohort.subsetRecorded(column), fit.cohort.remeasured(j, 0));
    }
    List<Variable> variables = new ArrayList<>(terms.values());
    if (fit.layout.outcomeHasError && !fit.sampling.isExternal()) {
      Response truth = fit.cohort.trueResponse();
      for (Response.Companion role : Response.Companion.values()) {
        double[] first = fit.cohort.firstResponse().get(role);
        if (first != null) {
          variables.add(new Variable(first).add(Indices.pick(first, fit.sampling.subsetPeople()), truth.get(role)));
        }
      }
    }
    return variables;
  }

  /** The subset's two measures of some columns, and the cohort's first measure of the first of them. */
  private static final class Variable {
    private final double[] cohort;
    private final List<double[]> first = new ArrayList<>();
    private final List<double[]> second = new ArrayList<>();

    Variable(double[] cohort) {
      this.cohort = cohort;
    }

    Variable add(double[] recorded, double[] truth) {
      first.add(recorded);
      second.add(truth);
      return this;
    }

    boolean lacks(int member) {
      return Double.isNaN(second.get(0)[member]);
    }

    /** Whether one member's first measure is another's second. */
    boolean agree(int member, int other) {
      for (int j = 0; j < first.size(); j++) {
        if (first.get(j)[member] != second.get(j)[other]) {
          return false;
        }
      }
      return true;
    }

    String sign(boolean atRandom) {
      int[] known = IntStream.range(0, first.get(0).length).filter(member -> !lacks(member)).toArray();
      if (Arrays.stream(known).anyMatch(member -> agree(member, member))) {
        return null;
      }
      // Unrelated values would agree this often, and related ones more.
      if (IntStream.range(0, known.length).filter(i -> agree(known[i], known[known.length - 1 - i]))
          .count() >= CHANCE_AGREEMENTS) {
        return "chance_agreement";
      }
      return atRandom && isTooSpread(Indices.pick(first.get(0), known)) ? "extreme_first_measures" : null;
    }

    /** Errors push values into the tails. Ranks keep this test's level for any distribution. */
    private boolean isTooSpread(double[] values) {
      int step = cohort.length / MOST_EXAMINED + 1;
      double[] reference = new double[(cohort.length + step - 1) / step];
      Arrays.setAll(reference, i -> cohort[i * step]);
      Arrays.sort(reference);
      double[] usual = extremities(reference, reference);
      double[] own = extremities(Indices.pick(values, Tallies.spread(values.length, MOST_EXAMINED)), reference);
      double mean = Arrays.stream(usual).average().orElse(0);
      double variance = Dense.dot(usual, usual) / (usual.length - 1) - mean * mean * usual.length / (usual.length - 1);
      double noise = Math.sqrt(variance * (1.0 / own.length + (step > 1 ? 1.0 / usual.length : 0)));
      return Arrays.stream(own).average().orElse(0) - mean > BEYOND_CHANCE * noise;
    }

    private static double[] extremities(double[] values, double[] sorted) {
      double[] squares = new double[values.length];
      for (int i = 0; i < values.length; i++) {
        int below = 0;
        for (int above = sorted.length; below < above;) {
          int middle = (below + above) >>> 1;
          below = sorted[middle] <= values[i] ? middle + 1 : below;
          above = below > middle ? above : middle;
        }
        squares[i] = Math.pow(below / (double) sorted.length - 0.5, 2);
      }
      return squares;
    }
  }
}

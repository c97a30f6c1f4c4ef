package org.corrcal.check;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.corrcal.core.Fault;

/**
 * What the caller knows of a model and its sampling that the columns do not show: named lists of numbers, each empty
 * unless given.
 */
public final class Description {
  private final Map<String, double[]> facts = new HashMap<>();

  /** {@code values} holds the lists end to end. */
  public Description(String[] names, int[] sizes, double[] values) {
    Fault.require(names.length == sizes.length && Arrays.stream(sizes).allMatch(size -> size >= 0)
        && Arrays.stream(sizes).sum() == values.length, "Give each name a size, and that many values.");
    int end = 0;
    for (int i = 0; i < names.length; i++) {
      facts.put(names[i], Arrays.copyOfRange(values, end, end + sizes[i]));
      end += sizes[i];
    }
  }

  /** The term of the formula that a regressor, numbered from 1, comes from. */
  public int term(int column) {
    return whole("terms")[column - 1];
  }

  /** Whether that term is a product of variables. */
  public boolean isProduct(int column) {
    return whole("orders")[column - 1] > 1;
  }

  /** For each error-prone variable that enters products or powers, its plainest column. */
  public int[] multiplied() {
    return whole("multiplied");
  }

  /** The error-prone variables that are categories, by the caller's numbers for them. */
  public int[] categorical() {
    return whole("categorical");
  }

  /** The fewest rows of the subset that have a level of a factor, of the levels that any has. */
  public double rarestLevel() {
    return number("rarest_level", Double.POSITIVE_INFINITY);
  }

  /** Whether the caller said which rows were audited, so that a missing second measure may mean no correction. */
  public boolean marksAudited() {
    return number("marks_audited", 0) > 0;
  }

  /** Whether the regressors' second measures are only copies of the first, since the method reads the raw ones. */
  public boolean lacksSecondColumns() {
    return number("lacks_second_columns", 0) > 0;
  }

  /** Whether the second measures came from another table. */
  public boolean isJoined() {
    return number("joined", 0) > 0;
  }

  /** How many rows of a table of second measures belong to the cohort, filled in or not. */
  public double listedRows() {
    return number("listed_rows", 0);
  }

  /** Whether the caller said whose each row is. */
  public boolean namesPeople() {
    return number("names_people", 0) > 0;
  }

  /** Whether second measures came from further rows, which nothing but their place told apart. */
  public boolean hasUnorderedRows() {
    return number("unordered_rows", 0) > 0;
  }

  /** How many error-prone variables {@link #firstAsGiven} has. They are numbered from 1. */
  public int variables() {
    return (int) number("variables", 0);
  }

  /** Some rows of the cohort, evenly spread. */
  public int[] probedRows() {
    return whole("probed_rows");
  }

  /** A variable's first measure at the {@link #probedRows}, before the formula transformed it. NaN is missing. */
  public double[] firstAsGiven(int variable) {
    return facts.getOrDefault("first" + variable, new double[0]);
  }

  /** Some of its second measures, likewise; none if it is a category. */
  public double[] secondAsGiven(int variable) {
    return facts.getOrDefault("second" + variable, new double[0]);
  }

  /** The variables that are not just part of the outcome. */
  public int[] exposed() {
    return whole("exposed");
  }

  /** The variables whose transformation took constants from the first measure, such as a scale or knots. */
  public int[] rescaled() {
    return whole("rescaled");
  }

  /**
   * Of the rows dropped for a missing first measure: how many were audited, how many have an outcome, and its mean.
   * Empty if there are none.
   */
  public double[] lostRows() {
    return facts.getOrDefault("lost_rows", new double[0]);
  }

  /** The clusters of a survey design, numbered from 0; empty if it has none. */
  public int[] surveyClusters() {
    return whole("survey_clusters");
  }

  /** The degrees of freedom of a survey design; infinite without one. */
  public double surveyFreedom() {
    return number("survey_freedom", Double.POSITIVE_INFINITY);
  }

  private int[] whole(String name) {
    return Arrays.stream(facts.getOrDefault(name, new double[0])).mapToInt(value -> (int) value).toArray();
  }

  private double number(String name, double otherwise) {
    return Arrays.stream(facts.getOrDefault(name, new double[0])).findFirst().orElse(otherwise);
  }
}

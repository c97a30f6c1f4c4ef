package org.corrcal.likelihood.mixture;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** An argument of a factor, such as a mean: a sum of coefficient x function of the node x column of the person. */
public final class Predictor {
  /** In place of a coefficient's number: the term is a known offset. */
  public static final int FIXED = -1;
  /** In place of a coefficient's number: the term is the person's cumulative baseline hazard. */
  static final int HAZARD = -2;

  final List<Term> terms = new ArrayList<>();

  /** The cumulative hazard of the mixture's baseline. */
  public static Predictor hazard() {
    return new Predictor().add(HAZARD, Column.ONE, Column.ONE);
  }

  public static Predictor fixed(Column ofPerson) {
    return new Predictor().add(FIXED, Column.ONE, ofPerson);
  }

  public Predictor add(int coefficient, Column ofNode, Column ofPerson) {
    return add(coefficient, ofNode, ofPerson, 1);
  }

  public Predictor add(int coefficient, Column ofNode, Column ofPerson, double scale) {
    terms.add(new Term(coefficient, ofNode, ofPerson, scale));
    return this;
  }

  /** The terms that vary by node, times a column, each with the coefficient that {@code as} gives for its own. */
  public Predictor varying(Column times, IntUnaryOperator as) {
    Predictor product = new Predictor();
    terms.stream().filter(term -> term.ofNode != Column.ONE).forEach(term -> product.add(
        as.applyAsInt(term.coefficient), term.ofNode, i -> times.at(i) * term.ofPerson.at(i), term.scale));
    return product;
  }

  static final class Term {
    final int coefficient;
    final Column ofNode;
    final Column ofPerson;
    final double scale;

    Term(int coefficient, Column ofNode, Column ofPerson, double scale) {
      this.coefficient = coefficient;
      this.ofNode = ofNode;
      this.ofPerson = ofPerson;
      this.scale = scale;
    }
  }
}

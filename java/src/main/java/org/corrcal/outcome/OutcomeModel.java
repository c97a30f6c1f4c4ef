package org.corrcal.outcome;

import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.corrcal.design.Family;
import org.corrcal.design.Response;
import org.corrcal.rows.Layer;

/**
 * A concave likelihood for some rows. Coefficients are on the standardised scale, the constant's first. A model without
 * an intercept keeps its place, with a score of zero, so that all models number their columns alike.
 */
public abstract class OutcomeModel {
  /** With more rows than this, a fit to some of them saves passes over all. */
  private static final int MANY_ROWS = 50_000;
  /** A prime, so that the sample does not fall in step with a pattern in the rows. */
  private static final int THINNING = 23;
  /** Offsets this far apart leave one row all the weight, which then looks like collinearity or separation. */
  private static final double WILD_OFFSETS = 25;

  /** The constant and the regressors. */
  public final Layer rows;
  final Family family;
  final Response response;

  OutcomeModel(Family family, Layer rows, Response response) {
    this.family = family;
    this.rows = rows;
    this.response = response;
  }

  public static OutcomeModel of(Family family, Layer rows, Response response) {
    return family.isCox() ? new Cox(family, rows, response) : new Glm(family, rows, response);
  }

  /** The model at these coefficients, each row counting as its weight says. */
  public final Evaluation at(double[] coefficients, double[] weights, int threads) {
    return under(weights, threads).apply(coefficients);
  }

  /** The same for any coefficients, with what depends on the weights alone found once. */
  abstract Function<double[], Evaluation> under(double[] weights, int threads);

  /** The same outcomes with other values of the regressors. */
  public abstract OutcomeModel on(Layer others);

  /** Coefficients from which to start when nothing is known. */
  abstract double[] nullFit(double[] weights);

  /**
   * The model at its maximum, found from {@code start} unless that is null.
   *
   * @throws Fault "collinear", "separation", "convergence" or "offset"
   */
  public final Evaluation fit(double[] weights, double[] start, int threads) {
    if (start != null || rows.size() > MANY_ROWS) {
      try {
        return solve(weights, start == null ? sampleFit(weights, threads) : start, threads);
      } catch (Fault misled) {
        // Only a fit from the null model can tell the data's fault from the start's.
        return fitFromNull(weights, threads);
      }
    }
    return fitFromNull(weights, threads);
  }

  private Evaluation fitFromNull(double[] weights, int threads) {
    double[] start = nullFit(weights);
    try {
      return solve(weights, start, threads);
    } catch (Fault failure) {
      double[] offsets = response.get(Response.Companion.OFFSET);
      throw offsets != null && StatUtils.max(offsets) - StatUtils.min(offsets) > WILD_OFFSETS
          ? new Fault("offset", rows.stage(), new int[0], "The offsets are too far apart for a fit.") : failure;
    }
  }

  private Evaluation solve(double[] weights, double[] start, int threads) {
    return Newton.solve(under(weights, threads), start, rows.stage());
  }

  private double[] sampleFit(double[] weights, int threads) {
    int[] sample = IntStream.range(0, rows.size() / THINNING).map(i -> i * THINNING).toArray();
    return of(family, rows.at(sample), response.at(sample)).fit(Indices.pick(weights, sample), null, threads)
        .coefficients;
  }
}

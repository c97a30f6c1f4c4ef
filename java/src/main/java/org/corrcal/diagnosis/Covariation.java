package org.corrcal.diagnosis;

import org.corrcal.algebra.Dense;
import org.corrcal.core.Distributions;
import org.corrcal.core.Indices;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;

/**
 * A score test that two centred columns of a layer are unrelated. Its variance is the larger of the sandwich and that
 * of independent columns, since the sandwich alone is far too small when a rare error never meets a rare event.
 */
final class Covariation {
  final double covariance;
  final double correlation;
  /** The standard error of the covariance. */
  final double error;
  /** Two-sided. */
  final double probability;

  /** {@code fitted} is the number of coefficients that centring used up. */
  Covariation(Layer layer, Moments moments, double[] left, double[] right, int fitted) {
    double[] weights = moments.weights(layer);
    double total = 0;
    double products = 0;
    double leftSquares = 0;
    double rightSquares = 0;
    double leftLoad = 0;
    double[] terms = new double[left.length];
    for (int i = 0; i < terms.length; i++) {
      terms[i] = weights[i] * left[i] * right[i];
      total += weights[i];
      products += terms[i];
      leftSquares += weights[i] * left[i] * left[i];
      rightSquares += weights[i] * right[i] * right[i];
      leftLoad += weights[i] * weights[i] * left[i] * left[i];
    }
    double[] units = unitTotals(layer, moments.sampling().clusters(), terms);
    double variance = Math.max(Dense.dot(units, units), leftLoad * rightSquares / total);
    covariance = products / total;
    correlation = products / Math.sqrt(leftSquares * rightSquares);
    error = Math.sqrt(variance * terms.length / (terms.length - fitted)) / total;
    probability = error > 0 ? Distributions.chiSquareTail(Math.pow(covariance / error, 2), 1) : Double.NaN;
  }

  /** The values less their weighted mean. */
  static double[] centred(double[] values, double[] weights) {
    double mean = Dense.dot(weights, values) / Dense.dot(weights, Dense.filled(weights.length, 1));
    double[] centred = values.clone();
    for (int i = 0; i < centred.length; i++) {
      centred[i] -= mean;
    }
    return centred;
  }

  /** The total of each cluster or, without clusters, of each person, whose rows are together. */
  private static double[] unitTotals(Layer layer, int[] clusters, double[] terms) {
    double[] totals = new double[clusters == null ? terms.length : Indices.count(clusters)];
    int person = 0;
    for (int i = 0; i < terms.length; i++) {
      person += i > 0 && layer.person(i) != layer.person(i - 1) ? 1 : 0;
      totals[clusters == null ? person : clusters[layer.person(i)]] += terms[i];
    }
    return totals;
  }
}

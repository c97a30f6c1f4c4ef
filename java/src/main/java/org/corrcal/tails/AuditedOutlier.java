package org.corrcal.tails;

import org.corrcal.algebra.Dense;

/** An outlier with a second measure, which shows how much of its distance is real. */
final class AuditedOutlier {
  /** An outlier is an error if its second measure keeps less than this share of its distance, and right above twice. */
  private static final double KEPT = 0.3;
  /** Normal data have under 1 record in 3,000 at this squared distance, so one there is no chance extreme. */
  static final double FAR = 2;
  private static final double TRULY_FAR = 1.5;

  /** See {@link RobustDistance#sides}. */
  final int side;
  final double square;
  final double weight;
  /** From 0 for an error to 1 for a real extreme. */
  final double soundness;
  private final double secondSquare;

  /** {@code first} and {@code second} are the coordinates of its two measures. */
  AuditedOutlier(int side, double weight, double[] first, double[] second) {
    this.side = side;
    this.weight = weight;
    square = Dense.dot(first, first);
    secondSquare = Dense.dot(second, second);
    soundness = Math.max(0, Math.min(1, Dense.dot(first, second) / square / KEPT - 1));
  }

  boolean isSound() {
    return soundness > 0.5;
  }

  /** Whether it shows that the true values have a longer tail than the normal. */
  boolean showsRealTail() {
    return square > FAR && secondSquare > TRULY_FAR && isSound();
  }

  boolean showsGrossError() {
    return square > FAR && !isSound();
  }
}

package org.corrcal.tails;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * By distance, how far one column's outliers are real: the square of the sound share of the audited ones, each of which
 * counts by how near its distance is. The farthest thus speak for all that lie beyond them.
 */
final class CreditCurve {
  /** Gross errors come in every size, so one counts against nearer records by only this power of the ratio. */
  private static final double ERROR_REACH = 0.25;

  private final double[] squares;
  /** Sums over the audited outliers before each place, and over those from it on. */
  private final double[] soundBelow;
  private final double[] wrongBelow;
  private final double[] soundAbove;
  private final double[] wrongAbove;

  CreditCurve(List<AuditedOutlier> audited) {
    AuditedOutlier[] sorted = audited.stream().sorted(Comparator.comparingDouble(outlier -> outlier.square))
        .toArray(AuditedOutlier[]::new);
    int count = sorted.length;
    squares = Arrays.stream(sorted).mapToDouble(outlier -> outlier.square).toArray();
    soundBelow = new double[count + 1];
    wrongBelow = new double[count + 1];
    soundAbove = new double[count + 1];
    wrongAbove = new double[count + 1];
    for (int i = 0; i < count; i++) {
      AuditedOutlier near = sorted[i];
      soundBelow[i + 1] = soundBelow[i] + near.weight * near.soundness * near.square;
      wrongBelow[i + 1] = wrongBelow[i] + near.weight * (1 - near.soundness) * near.square;
      int at = count - 1 - i;
      AuditedOutlier far = sorted[at];
      soundAbove[at] = soundAbove[at + 1] + far.weight * far.soundness / far.square;
      wrongAbove[at] = wrongAbove[at + 1] + far.weight * (1 - far.soundness) / Math.pow(far.square, ERROR_REACH);
    }
  }

  /** From 0 to 1. */
  double at(double square) {
    int found = Arrays.binarySearch(squares, square);
    int place = found < 0 ? -found - 1 : found;
    double sound = soundBelow[place] / square + soundAbove[place] * square;
    double wrong = wrongBelow[place] / square + wrongAbove[place] * Math.pow(square, ERROR_REACH);
    double share = sound / (sound + wrong);
    return share * share;
  }
}

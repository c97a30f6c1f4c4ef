package org.corrcal.cohort;

import java.util.Arrays;
import java.util.List;
import org.corrcal.moments.Sampling;
import org.corrcal.rows.Column;
import org.corrcal.rows.Layer;

/** Splits the subset's repeated readings into each person's means and their Helmert contrasts. */
final class Helmert {
  /** How many whole readings each member has. */
  final int[] counts;
  final double[][] means;
  private final double[][] contrasts;
  private final int[] contrastMembers;
  private int contrastCount;

  /** Each of the {@code later} occasions starts with the variables of {@code first}, and counts if it has them all. */
  Helmert(Column[] first, List<Column[]> later, int size) {
    counts = new int[size];
    means = new double[first.length][size];
    contrastMembers = new int[size * later.size()];
    contrasts = new double[first.length][contrastMembers.length];
    Column[][] occasions = later.stream().map(all -> Arrays.copyOf(all, first.length)).toArray(Column[][]::new);
    for (int member = 0; member < size; member++) {
      split(member, first, occasions);
    }
  }

  Layer within(Sampling sampling) {
    return sampling.subsetLayer(Layer.REPEATS, Arrays.copyOf(contrastMembers, contrastCount),
        Arrays.stream(contrasts).map(Column::plain).toArray(Column[]::new));
  }

  private void split(int member, Column[] first, Column[][] occasions) {
    for (int j = 0; j < first.length; j++) {
      means[j][member] = first[j].get(member);
    }
    int count = 1;
    for (Column[] occasion : occasions) {
      if (Column.areMeasured(occasion, member)) {
        double normaliser = Math.sqrt(count / (count + 1.0));
        count++;
        for (int j = 0; j < first.length; j++) {
          double change = occasion[j].get(member) - means[j][member];
          contrasts[j][contrastCount] = normaliser * change;
          means[j][member] += change / count;
        }
        contrastMembers[contrastCount++] = member;
      }
    }
    counts[member] = count;
  }
}

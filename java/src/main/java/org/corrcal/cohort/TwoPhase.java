package org.corrcal.cohort;

import java.util.Arrays;
import java.util.List;
import org.corrcal.core.Indices;

/** The subset of a validation or biomarker design. Its rows hold the first measure and then the second. */
public final class TwoPhase {
  private final Layer subset;
  private final Layer averaged;
  private final Layer repeated;

  TwoPhase(Layout layout, Sampling sampling, Column[] first, List<Column[]> occasions) {
    int size = sampling.subsetPeople().length;
    int[] members = Indices.range(0, size);
    Column[] row = join(first, occasions.get(0));
    subset = sampling.subsetLayer(Layer.SUBSET, members, row);
    averaged = occasions.size() == 1 ? subset
        : sampling.subsetLayer(Layer.SUBSET, members, join(first, means(occasions, layout, size)));

    Column[] later = means(occasions.subList(1, occasions.size()), layout, size);
    int[] complete = complete(Arrays.copyOf(later, layout.exposures.length), size);
    Column[] repeatRow = row.clone();
    for (int j = 0; j < layout.exposures.length; j++) {
      repeatRow[layout.exposures[j] - 1] = later[j];
    }
    repeated = sampling.subsetLayer(Layer.REPEATS, complete, Column.at(repeatRow, complete));
  }

  /** With each person's first biomarker, or their truth. */
  public Layer subset() {
    return subset;
  }

  /** With the mean of each person's biomarkers. */
  public Layer averaged() {
    return averaged;
  }

  /** Those with a repeat of every exposure's biomarker. The mean of the repeats stands in place of X*. */
  public Layer repeated() {
    return repeated;
  }

  private static Column[] join(Column[] first, Column[] second) {
    Column[] row = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, row, first.length, second.length);
    return row;
  }

  /** Each variable's mean over the occasions on which it was measured; NaN if there were none. */
  private static Column[] means(List<Column[]> occasions, Layout layout, int size) {
    Column[] means = new Column[layout.measured.length];
    for (int j = 0; j < means.length; j++) {
      double[] values = new double[size];
      for (int i = 0; i < size; i++) {
        int count = 0;
        for (Column[] occasion : occasions) {
          double value = occasion[j].get(i);
          if (!Double.isNaN(value)) {
            values[i] += value;
            count++;
          }
        }
        values[i] /= count;
      }
      means[j] = Column.plain(values);
    }
    return means;
  }

  private static int[] complete(Column[] columns, int size) {
    int[] members = new int[size];
    int count = 0;
    for (int i = 0; i < size; i++) {
      if (Column.areMeasured(columns, i)) {
        members[count++] = i;
      }
    }
    return Arrays.copyOf(members, count);
  }
}

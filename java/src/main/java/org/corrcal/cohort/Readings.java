package org.corrcal.cohort;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.corrcal.design.Layout;
import org.corrcal.rows.Column;
import org.corrcal.rows.Layer;

/** The readings of a reliability design's subset, one to a row. */
public final class Readings {
  private Readings() {}

  /**
   * Every whole reading, laid out as a first measure and followed by the same person's next reading, or first. Those
   * whose repeats are all partial have none.
   */
  public static Layer paired(Cohort cohort) {
    Layout layout = cohort.layout();
    Column[] first = cohort.subsetColumns();
    List<Column[]> occasions = new ArrayList<>(cohort.occasions());
    occasions.add(0, Arrays.stream(layout.measured).mapToObj(column -> first[column - 1]).toArray(Column[]::new));
    int size = cohort.sampling().subsetPeople().length;
    int[] members = new int[size * occasions.size()];
    double[][] values = new double[layout.measured.length][members.length];
    double[][] next = new double[layout.measured.length][members.length];
    int rows = 0;
    for (int member = 0; member < size; member++) {
      int start = rows;
      for (Column[] occasion : occasions) {
        if (Column.areMeasured(occasion, member)) {
          for (int j = 0; j < values.length; j++) {
            values[j][rows] = occasion[j].get(member);
          }
          members[rows++] = member;
        }
      }
      if (rows == start + 1 && cohort.sampling().isPartial()) {
        rows--;
        continue;
      }
      for (int j = 0; j < values.length; j++) {
        System.arraycopy(values[j], start + 1, next[j], start, rows - start - 1);
        next[j][rows - 1] = values[j][start];
      }
    }
    members = Arrays.copyOf(members, rows);
    Column[] row = Arrays.copyOf(Column.at(first, members), first.length + values.length);
    for (int j = 0; j < values.length; j++) {
      row[layout.measured[j] - 1] = Column.plain(values[j]);
      row[layout.second[j] - 1] = Column.plain(next[j]);
    }
    return cohort.sampling().subsetLayer(Layer.SUBSET, members, row);
  }
}

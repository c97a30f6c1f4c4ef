package org.corrcal.cohort;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.corrcal.rows.Column;

/** Which members of the subset have which columns of one occasion. */
final class Coverage {
  private final int size;
  private final BitSet[] measured;

  Coverage(Column[] occasion, int size) {
    this.size = size;
    measured = new BitSet[occasion.length];
    for (int j = 0; j < measured.length; j++) {
      measured[j] = new BitSet(size);
      for (int member = 0; member < size; member++) {
        measured[j].set(member, !Double.isNaN(occasion[j].get(member)));
      }
    }
  }

  /** The members who have all these columns. */
  BitSet having(int... columns) {
    BitSet members = new BitSet(size);
    members.set(0, size);
    for (int column : columns) {
      members.and(measured[column]);
    }
    return members;
  }

  /** The first {@code count} columns, in sets that the same members have. */
  List<int[]> alike(int count) {
    Map<BitSet, BitSet> sets = new LinkedHashMap<>();
    for (int j = 0; j < count; j++) {
      sets.computeIfAbsent(measured[j], unseen -> new BitSet()).set(j);
    }
    List<int[]> columns = new ArrayList<>();
    sets.values().forEach(set -> columns.add(set.stream().toArray()));
    return columns;
  }

  /** For each choice among the first {@code count} columns that occurs, the members who have just those. */
  Map<BitSet, BitSet> patterns(int count) {
    Map<BitSet, BitSet> patterns = new LinkedHashMap<>();
    for (int member = 0; member < size; member++) {
      int row = member;
      BitSet columns = new BitSet();
      IntStream.range(0, count).filter(j -> measured[j].get(row)).forEach(columns::set);
      patterns.computeIfAbsent(columns, unseen -> new BitSet()).set(member);
    }
    return patterns;
  }
}

package org.corrcal.cohort;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.corrcal.algebra.Matrix;
import org.corrcal.core.Indices;
import org.corrcal.design.Layout;
import org.corrcal.rows.Column;
import org.corrcal.rows.Layer;
import org.ejml.data.DMatrixRMaj;

/**
 * Arranges a reliability design in which an occasion may have only some of the variables. Each column is averaged over
 * its own readings, and each two columns have contrasts over the occasions that they share.
 */
final class PartialRepeats {
  private final Cohort cohort;
  private final Layout layout;
  private final int size;
  private final Column[] first;
  private final Helmert[][] splits;

  PartialRepeats(Cohort cohort, Column[] first) {
    this.cohort = cohort;
    this.first = first;
    layout = cohort.layout();
    size = cohort.sampling().subsetPeople().length;
    splits = new Helmert[layout.proneCount()][layout.proneCount()];
    for (int k = 0; k < splits.length; k++) {
      for (int j = 0; j <= k; j++) {
        splits[j][k] = split(j, k);
        splits[k][j] = splits[j][k];
      }
    }
  }

  Overlaps within() {
    return new Overlaps(layout, (j, k) -> splits[j][k].within(cohort.sampling()));
  }

  /** The subset's people, grouped by how many occasions each two columns share. */
  List<Repeats.Group> groups() {
    Column[] row = cohort.subsetColumns().clone();
    for (int j = 0; j < splits.length; j++) {
      row[layout.measured[j] - 1] = Column.plain(splits[j][j].means[j]);
    }
    Map<List<Integer>, Integer> patterns = new LinkedHashMap<>();
    int[] labels = new int[size];
    for (int member = 0; member < size; member++) {
      int at = member;
      List<Integer> counts = Arrays.stream(splits).flatMap(Arrays::stream).map(split -> split.counts[at])
          .collect(Collectors.toList());
      patterns.putIfAbsent(counts, patterns.size());
      labels[member] = patterns.get(counts);
    }
    List<Repeats.Group> groups = new ArrayList<>();
    for (int[] members : Indices.groups(labels)) {
      groups.add(group(members[0], cohort.sampling().subsetLayer(Layer.SUBSET, members, Column.at(row, members))));
    }
    return groups;
  }

  /** The errors of two means have the covariance of one occasion's, times shared / (count x count). */
  private Repeats.Group group(int member, Layer layer) {
    DMatrixRMaj shares = new DMatrixRMaj(first.length, first.length);
    int most = 1;
    double meanShare = 0;
    for (int j = 0; j < splits.length; j++) {
      int count = splits[j][j].counts[member];
      most = Math.max(most, count);
      meanShare += 1.0 / count / splits.length;
      for (int k = 0; k < splits.length; k++) {
        shares.set(j, k, (double) splits[j][k].counts[member] / count / splits[k][k].counts[member]);
      }
    }
    return new Repeats.Group(most, 1 / meanShare, new Matrix(shares), layer);
  }

  /** The other columns are zero throughout, so that only these two decide which occasions count. */
  private Helmert split(int j, int k) {
    Column[] zeros = new Column[first.length];
    Arrays.fill(zeros, Column.plain(new double[size]));
    List<Column[]> occasions = new ArrayList<>(cohort.occasions());
    occasions.add(0, first);
    occasions.replaceAll(occasion -> {
      Column[] pair = zeros.clone();
      pair[j] = occasion[j];
      pair[k] = occasion[k];
      return pair;
    });
    return new Helmert(occasions.get(0), occasions.subList(1, occasions.size()), size);
  }
}

package org.corrcal.cohort;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.corrcal.core.Indices;
import org.corrcal.moments.Sampling;
import org.corrcal.rows.Column;
import org.corrcal.rows.Layer;

/** Arranges a reliability design's people by their number of measures. */
final class RepeatLayers {
  private RepeatLayers() {}

  static Repeats build(Cohort cohort) {
    Column[] first = Arrays.stream(cohort.layout().measured).mapToObj(column -> cohort.subsetColumns()[column - 1])
        .toArray(Column[]::new);
    List<Repeats.Group> groups = singles(cohort);
    if (cohort.sampling().isPartial()) {
      PartialRepeats partial = new PartialRepeats(cohort, first);
      groups.addAll(partial.groups());
      return new Repeats(cohort.layout(), groups, partial.within());
    }
    Helmert split = new Helmert(first, cohort.occasions(), cohort.sampling().subsetPeople().length);
    Layer within = split.within(cohort.sampling()).requireRoomFor(cohort.layout().exposures.length);
    groups.addAll(groups(cohort, split));
    return new Repeats(cohort.layout(), groups, within);
  }

  private static List<Repeats.Group> singles(Cohort cohort) {
    Sampling sampling = cohort.sampling();
    List<Repeats.Group> groups = new ArrayList<>();
    if (sampling.subsetPeople().length < sampling.cohortSize()) {
      groups.add(new Repeats.Group(1, cohort.everyone().without(sampling.subsetPeople())));
    }
    return groups;
  }

  private static List<Repeats.Group> groups(Cohort cohort, Helmert split) {
    int[] measured = cohort.layout().measured;
    Sampling sampling = cohort.sampling();
    List<Repeats.Group> groups = new ArrayList<>();
    Column[] row = cohort.subsetColumns().clone();
    for (int j = 0; j < measured.length; j++) {
      row[measured[j] - 1] = Column.plain(split.means[j]);
    }
    int[][] byCount = Indices.groups(split.counts);
    for (int count = 1; count < byCount.length; count++) {
      int[] members = byCount[count];
      if (members.length > 0) {
        groups.add(new Repeats.Group(count, sampling.subsetLayer(Layer.SUBSET, members, Column.at(row, members))));
      }
    }
    return groups;
  }
}

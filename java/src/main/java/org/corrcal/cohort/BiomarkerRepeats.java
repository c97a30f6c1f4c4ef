package org.corrcal.cohort;

import java.util.Arrays;
import java.util.List;
import org.corrcal.design.Layout;
import org.corrcal.moments.Sampling;
import org.corrcal.rows.Column;
import org.corrcal.rows.Layer;

/** The exposures' biomarkers over the occasions that have them all: each person's means, and the changes about them. */
public final class BiomarkerRepeats {
  /** The subset's first and second measures, with those means, and last one over the number of occasions. */
  public final Layer means;
  /** For a person with k occasions, k - 1 orthonormal contrasts of the exposures. */
  public final Layer within;

  public BiomarkerRepeats(Cohort cohort) {
    Layout layout = cohort.layout();
    Sampling sampling = cohort.sampling();
    int size = sampling.subsetPeople().length;
    List<Column[]> occasions = cohort.occasions();
    Helmert split = new Helmert(Arrays.copyOf(occasions.get(0), layout.exposures.length),
        occasions.subList(1, occasions.size()), size);
    within = split.within(sampling);
    Column[] row = Arrays.copyOf(cohort.twoPhase().averagedRow(), layout.first.length + layout.second.length);
    for (int j = 0; j < layout.exposures.length; j++) {
      row[layout.second[j] - 1] = Column.plain(split.means[j]);
    }
    row[row.length - 1] = Column.plain(Arrays.stream(split.counts).mapToDouble(count -> 1.0 / count).toArray());
    means = sampling.partLayer(cohort.twoPhase().complete(), row, true);
  }
}

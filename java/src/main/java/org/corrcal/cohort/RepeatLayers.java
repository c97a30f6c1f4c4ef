package org.corrcal.cohort;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.corrcal.core.Indices;

/** Splits repeated measures into each person's mean and their Helmert contrasts. */
final class RepeatLayers {
  private final Cohort cohort;
  private final int[] measured;
  private final int[] counts;
  private final double[][] means;
  private final double[][] contrasts;
  private final int[] contrastMembers;
  private int contrastCount;

  private RepeatLayers(Cohort cohort) {
    this.cohort = cohort;
    measured = cohort.layout().measured;
    int size = cohort.sampling().subsetPeople().length;
    counts = new int[size];
    means = new double[measured.length][size];
    contrastMembers = new int[size * cohort.occasions().size()];
    contrasts = new double[measured.length][contrastMembers.length];
    for (int member = 0; member < size; member++) {
      split(member);
    }
  }

  static Repeats build(Cohort cohort) {
    RepeatLayers layers = new RepeatLayers(cohort);
    Layer within = layers.within().requireRoomFor(cohort.layout().exposures.length);
    return new Repeats(cohort.layout(), layers.groups(), within);
  }

  private void split(int member) {
    for (int j = 0; j < measured.length; j++) {
      means[j][member] = cohort.subsetColumns()[measured[j] - 1].get(member);
    }
    int count = 1;
    for (Column[] occasion : cohort.occasions()) {
      if (Column.areMeasured(occasion, member)) {
        double normaliser = Math.sqrt(count / (count + 1.0));
        count++;
        for (int j = 0; j < measured.length; j++) {
          double change = occasion[j].get(member) - means[j][member];
          contrasts[j][contrastCount] = normaliser * change;
          means[j][member] += change / count;
        }
        contrastMembers[contrastCount++] = member;
      }
    }
    counts[member] = count;
  }

  private Layer within() {
    Column[] columns = new Column[measured.length];
    for (int j = 0; j < columns.length; j++) {
      columns[j] = Column.plain(contrasts[j]);
    }
    return cohort.sampling().subsetLayer(Layer.REPEATS, Arrays.copyOf(contrastMembers, contrastCount), columns);
  }

  private List<Repeats.Group> groups() {
    Sampling sampling = cohort.sampling();
    List<Repeats.Group> groups = new ArrayList<>();
    int[] singles = Indices.complement(sampling.subsetPeople(), sampling.cohortSize());
    if (singles.length > 0) {
      double[] weights = sampling.cohortWeights() == null ? null : Indices.pick(sampling.cohortWeights(), singles);
      groups.add(new Repeats.Group(1,
          new Layer(Layer.COHORT, singles.length, singles, Column.at(cohort.columns(), singles), weights)));
    }
    Column[] row = cohort.subsetColumns().clone();
    for (int j = 0; j < measured.length; j++) {
      row[measured[j] - 1] = Column.plain(means[j]);
    }
    int[][] byCount = Indices.groups(counts);
    for (int count = 1; count < byCount.length; count++) {
      int[] members = byCount[count];
      if (members.length > 0) {
        groups.add(new Repeats.Group(count, sampling.subsetLayer(Layer.SUBSET, members, Column.at(row, members))));
      }
    }
    return groups;
  }
}

package org.corrcal.cohort;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.corrcal.core.Indices;
import org.corrcal.design.Layout;
import org.corrcal.moments.Sampling;
import org.corrcal.rows.Column;
import org.corrcal.rows.Layer;

/**
 * The subset of a validation or biomarker design. Its rows hold the first measure and then the second. In a partial
 * subset, a layer is asked for by the columns that it must have; its other second measures are not to be read.
 */
public final class TwoPhase {
  private final Layout layout;
  private final Sampling sampling;
  private final List<Column[]> occasions;
  private final Coverage coverage;
  private final Column[] firstRow;
  private final Column[] averagedRow;
  private final Map<BitSet, Layer> firstLayers = new HashMap<>();
  private final Map<BitSet, Layer> averagedLayers;
  private final int[] all;
  private Layer repeated;

  TwoPhase(Layout layout, Sampling sampling, Column[] first, List<Column[]> occasions) {
    this.layout = layout;
    this.sampling = sampling;
    this.occasions = occasions;
    int size = sampling.subsetPeople().length;
    // In a whole subset everyone has every column, which no pass over the rows need show.
    all = Indices.range(0, sampling.isPartial() ? layout.proneCount() : 0);
    coverage = new Coverage(Arrays.copyOf(occasions.get(0), all.length), size);
    firstRow = join(first, occasions.get(0));
    averagedRow = occasions.size() == 1 ? firstRow : join(first, means(occasions));
    averagedLayers = occasions.size() == 1 ? firstLayers : new HashMap<>();
  }

  /** Those who have every column, with each person's first biomarker, or their truth. */
  public Layer subset() {
    return subset(all);
  }

  /** The same for those who have these columns, given as places within {@link Layout#measured}. */
  public Layer subset(int... columns) {
    return layer(firstLayers, firstRow, columns);
  }

  /** Those who have every column, with the mean of each person's biomarkers. */
  public Layer averaged() {
    return averaged(all);
  }

  public Layer averaged(int... columns) {
    return layer(averagedLayers, averagedRow, columns);
  }

  /** Whether everyone who has these columns has that one too. */
  public boolean implies(int[] columns, int other) {
    return having(columns).equals(having(Indices.concat(columns, new int[] {other})));
  }

  /** The error-prone columns, in sets that were remeasured in the same rows. A whole subset has one set. */
  public List<int[]> alike() {
    return sampling.isPartial() ? coverage.alike(all.length) : List.of(Indices.range(0, layout.measured.length));
  }

  /** Each of those sets with its rows, which hold the means of their biomarkers. */
  public List<Substudy> substudies() {
    return alike().stream().map(columns -> new Substudy(columns, averaged(columns))).collect(Collectors.toList());
  }

  /** The rows of the smallest of the {@link #substudies}. */
  public Layer smallest() {
    return alike().stream().map(this::averaged).min(Comparator.comparingInt(Layer::size)).orElseThrow();
  }

  /** A partial subset's people, split by which columns they have, with the means of their biomarkers. */
  public List<Substudy> patterns() {
    List<Substudy> patterns = new ArrayList<>();
    coverage.patterns(all.length).forEach((columns, members) -> patterns.add(new Substudy(columns.stream().toArray(),
        sampling.partLayer(members.stream().toArray(), averagedRow, false))));
    return patterns;
  }

  public Overlaps overlaps() {
    return new Overlaps(layout, (j, k) -> subset(j, k));
  }

  /** Those with a repeat of every exposure's biomarker. The mean of the repeats stands in place of X*. */
  public synchronized Layer repeated() {
    if (repeated == null) {
      Column[] later = Arrays.copyOf(means(occasions.subList(1, occasions.size())), layout.exposures.length);
      int[] members = Arrays.stream(complete()).filter(member -> Column.areMeasured(later, member)).toArray();
      Column[] row = firstRow.clone();
      for (int j = 0; j < later.length; j++) {
        row[layout.exposures[j] - 1] = later[j];
      }
      repeated = sampling.subsetLayer(Layer.REPEATS, members, Column.at(row, members));
    }
    return repeated;
  }

  /** The members who have every column. */
  int[] complete() {
    return coverage.having(all).stream().toArray();
  }

  Column[] averagedRow() {
    return averagedRow.clone();
  }

  private synchronized Layer layer(Map<BitSet, Layer> known, Column[] row, int[] columns) {
    return known.computeIfAbsent(having(columns), members -> sampling.partLayer(members.stream().toArray(), row, true));
  }

  private BitSet having(int[] columns) {
    return coverage.having(Arrays.stream(columns).filter(j -> j < all.length).toArray());
  }

  private Column[] join(Column[] first, Column[] second) {
    Column[] row = Arrays.copyOf(first, first.length + second.length);
    for (int j = 0; j < second.length; j++) {
      row[first.length + j] = j < all.length ? second[j].zeroWhereMissing(sampling.subsetPeople().length) : second[j];
    }
    return row;
  }

  /** Each variable's mean over the occasions on which it was measured; NaN if there were none. */
  private Column[] means(List<Column[]> some) {
    int size = sampling.subsetPeople().length;
    Column[] means = new Column[layout.measured.length];
    for (int j = 0; j < means.length; j++) {
      double[] values = new double[size];
      for (int i = 0; i < size; i++) {
        int count = 0;
        for (Column[] occasion : some) {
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
}

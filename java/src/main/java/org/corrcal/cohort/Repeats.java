package org.corrcal.cohort;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Matrix;
import org.corrcal.core.Indices;
import org.corrcal.design.Layout;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Layer;
import org.ejml.data.DMatrixRMaj;

/** The layers of a reliability design: people grouped by their number of measures, and the changes within people. */
public final class Repeats {
  /** The people with the same number of measures, each row holding a person's means. */
  public static final class Group {
    /** The most that any variable has. */
    public final int measures;
    /** What a person counts for: the harmonic mean of the variables' numbers of measures. */
    public final double weight;
    public final Layer layer;
    /** How much of each error covariance is left in the means; null where that is 1 / measures throughout. */
    private final Matrix shares;

    public Group(int measures, Layer layer) {
      this(measures, measures, null, layer);
    }

    Group(int measures, double weight, Matrix shares, Layer layer) {
      this.measures = measures;
      this.weight = weight;
      this.shares = shares;
      this.layer = layer;
    }

    /** The covariance of the errors in a person's means, given that of one occasion's. */
    public Matrix errorsOfMeans(Matrix covariance) {
      return shares == null ? covariance.times(1.0 / measures) : covariance.timesEach(shares);
    }
  }

  private final Layout layout;
  private final List<Group> groups;
  private final Layer within;
  /** Each two columns' contrasts, if occasions are partial; else null. */
  private final Overlaps overlaps;
  /** Whether the groups' means are of the readings that {@link #within} contrasts. */
  private final boolean averaged;

  /** {@code within} has k - 1 orthonormal contrasts of {@link Layout#measured} for a person with k measures. */
  Repeats(Layout layout, List<Group> groups, Layer within) {
    this(layout, groups, within, null, true);
  }

  Repeats(Layout layout, List<Group> groups, Overlaps overlaps) {
    this(layout, groups, overlaps.smallest(), overlaps, true);
  }

  private Repeats(Layout layout, List<Group> groups, Layer within, Overlaps overlaps, boolean averaged) {
    this.layout = layout;
    this.groups = List.copyOf(groups);
    this.within = within;
    this.overlaps = overlaps;
    this.averaged = averaged;
  }

  /** The same changes within people, with other groups. */
  public Repeats with(List<Group> others) {
    return new Repeats(layout, others, within, overlaps, averaged);
  }

  /** The same changes within people, with one group: everyone, at their first reading. */
  Repeats unpooled(Layer everyone) {
    return new Repeats(layout, List.of(new Group(1, everyone)), within, overlaps, false);
  }

  public List<Group> groups() {
    return groups;
  }

  /** The contrasts; of partial occasions, those of the two columns that share fewest. */
  public Layer within() {
    return within;
  }

  /** Null unless occasions are partial. */
  public Overlaps overlaps() {
    return overlaps;
  }

  /** The covariance of the errors in {@link Layout#measured}. */
  public Matrix errorCovariance(Moments moments) {
    return overlaps == null ? meanSquares(moments, within) : overlaps.assemble(pair -> meanSquares(moments, pair));
  }

  /** The cross-products over all measures, as if each were a row. */
  public Matrix pooled(Moments moments) {
    return pooled(moments, group -> moments.of(group.layer));
  }

  /** The same, from other cross-products of each group's means. */
  public Matrix pooled(Moments moments, Function<Group, Matrix> groupSums) {
    int width = layout.first.length;
    Matrix sums = !averaged ? Matrix.zeros(width, width)
        : (overlaps == null ? squares(moments, within) : averagedOut(moments))
            .embed(width, width, layout.measured, layout.measured);
    for (Group group : groups) {
      sums = sums.plus(groupSums.apply(group).times(group.weight));
    }
    return sums;
  }

  /** The covariance of the errors in people's means, summed over people with a weight for each group. */
  public Matrix errorsOfMeans(Matrix covariance, List<Matrix> groupTotals) {
    int count = layout.measured.length;
    Matrix ones = new Matrix(DMatrixRMaj.wrap(count, count, Dense.filled(count * count, 1)));
    Matrix shares = Matrix.zeros(count, count);
    for (int g = 0; g < groups.size(); g++) {
      shares = shares.plus(groups.get(g).errorsOfMeans(ones).constant().scaledBy(groupTotals.get(g)));
    }
    return covariance.timesEach(shares);
  }

  /** What taking each person's means removes from the cross-products, in expectation. */
  private Matrix averagedOut(Moments moments) {
    List<Matrix> totals = groups.stream().map(group -> moments.of(group.layer).total().times(group.weight))
        .collect(Collectors.toList());
    Matrix covariance = errorCovariance(moments);
    return covariance.scaledBy(totals.stream().reduce(Matrix::plus).orElseThrow())
        .minus(errorsOfMeans(covariance, totals));
  }

  private Matrix meanSquares(Moments moments, Layer changes) {
    return squares(moments, changes).over(moments.of(changes).total());
  }

  private Matrix squares(Moments moments, Layer changes) {
    int[] contrasts = Indices.range(1, layout.measured.length + 1);
    return moments.of(changes).pick(contrasts, contrasts);
  }
}

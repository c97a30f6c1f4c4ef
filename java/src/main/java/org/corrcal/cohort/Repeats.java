package org.corrcal.cohort;

import java.util.List;
import org.corrcal.algebra.Matrix;
import org.corrcal.core.Indices;

/** The layers of a reliability design: people grouped by their number of measures, and the changes within people. */
public final class Repeats {
  /** The people with the same number of measures, each row holding a person's means. */
  public static final class Group {
    public final int measures;
    public final Layer layer;

    public Group(int measures, Layer layer) {
      this.measures = measures;
      this.layer = layer;
    }
  }

  private final Layout layout;
  private final List<Group> groups;
  private final Layer within;

  /** {@code within} has k - 1 orthonormal contrasts of {@link Layout#measured} for a person with k measures. */
  public Repeats(Layout layout, List<Group> groups, Layer within) {
    this.layout = layout;
    this.groups = List.copyOf(groups);
    this.within = within;
  }

  public List<Group> groups() {
    return groups;
  }

  public Layer within() {
    return within;
  }

  /** The covariance of the errors in {@link Layout#measured}. */
  public Matrix errorCovariance(Moments moments) {
    return withinSquares(moments).over(moments.of(within).total());
  }

  /** The cross-products over all measures, as if each were a row. */
  public Matrix pooled(Moments moments) {
    int width = layout.first.length;
    Matrix sums = withinSquares(moments).embed(width, width, layout.measured, layout.measured);
    for (Group group : groups) {
      sums = sums.plus(moments.of(group.layer).times(group.measures));
    }
    return sums;
  }

  private Matrix withinSquares(Moments moments) {
    int[] contrasts = Indices.range(1, layout.measured.length + 1);
    return moments.of(within).pick(contrasts, contrasts);
  }
}

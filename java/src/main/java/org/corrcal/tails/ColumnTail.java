package org.corrcal.tails;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What the audited outliers of one column say of the cohort's. Sides are as in {@link RobustDistance#sides}. */
final class ColumnTail {
  /** A tail is broken where the distance doubles at a step, and so many lie beyond that chance cannot explain it. */
  private static final double GAP = 2;
  private static final double BEYOND_CHANCE = 4;
  /** A sound outlier that may be a chance extreme speaks for others up to this multiple of its squared distance. */
  private static final double MODEST_REACH = 3;

  private final List<AuditedOutlier> audited;
  /** For the high side and the low, the squared distance at which the tail breaks off. */
  private final double[] ends = new double[2];
  /** For each side, whether an error was audited beyond that. */
  private final boolean[] wrongBeyond = new boolean[2];
  private final CreditCurve curve;
  private final boolean hasErrors;
  /** No outlier beyond this is credited. It is infinite if an audited record shows a real tail. */
  private final double reach;
  /** Between the farthest real extreme and the next error, nothing was audited. Both are infinite without an error. */
  private final double lastReal;
  private final double nextError;

  ColumnTail(int column, List<AuditedOutlier> all, Outliers ofCohort) {
    audited = all.stream().filter(outlier -> outlier.side / 2 == column).collect(Collectors.toList());
    for (int side : new int[] {2 * column, 2 * column + 1}) {
      ends[side % 2] = end(side, ofCohort);
      wrongBeyond[side % 2] = squares(outlier -> outlier.side == side && !isWithin(outlier)).findAny().isPresent();
    }
    hasErrors = audited.stream().anyMatch(AuditedOutlier::showsGrossError);
    curve = new CreditCurve(audited.stream().filter(this::isWithin).collect(Collectors.toList()));
    double farthest = squares(AuditedOutlier::isSound).max().orElse(0);
    reach = audited.stream().anyMatch(AuditedOutlier::showsRealTail) ? Double.POSITIVE_INFINITY
        : hasErrors ? 0 : MODEST_REACH * farthest;
    nextError = squares(outlier -> isWithin(outlier) && outlier.square > farthest && outlier.showsGrossError())
        .min().orElse(Double.POSITIVE_INFINITY);
    lastReal = Double.isInfinite(nextError) ? nextError : farthest;
  }

  /** How far an outlier counts as real, from 0 to 1. */
  double credit(int side, double square) {
    return square > reach || square >= ends[side % 2] ? 0 : curve.at(square);
  }

  /** Whether some audited record is like this outlier. */
  boolean speaksFor(int side, double square) {
    if (!isReal()) {
      return hasErrors || square <= reach;
    }
    return square >= ends[side % 2] ? wrongBeyond[side % 2] : square <= lastReal || square >= nextError;
  }

  boolean isReal() {
    return Double.isInfinite(reach);
  }

  /** Whether the audit holds neither a real extreme nor a gross error. */
  boolean isUnseen() {
    return !isReal() && !hasErrors;
  }

  private boolean isWithin(AuditedOutlier outlier) {
    return outlier.square < ends[outlier.side % 2];
  }

  private DoubleStream squares(Predicate<AuditedOutlier> chosen) {
    return audited.stream().filter(chosen).mapToDouble(outlier -> outlier.square);
  }

  /** A real tail thins out gradually, where a code for missing leaves a clump beyond a gap. */
  private double end(int side, Outliers ofCohort) {
    double vouched = squares(outlier -> outlier.side == side && outlier.isSound()).max().orElse(Outliers.EDGE);
    double[] beyond = IntStream.range(0, ofCohort.rows.length).filter(i -> ofCohort.sides[i] == side)
        .mapToDouble(i -> ofCohort.squares[i]).filter(square -> square > vouched).sorted().toArray();
    double last = vouched;
    for (int i = 0; i < beyond.length; i++) {
      double step = Math.sqrt(beyond[i] / last);
      if (step > GAP && (beyond.length - i) * Math.log(step) > BEYOND_CHANCE) {
        return step * last;
      }
      last = beyond[i];
    }
    return Double.POSITIVE_INFINITY;
  }
}

package org.corrcal.design;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.corrcal.core.Indices;

/**
 * Where each variable stands in a row: the constant 1, the regressors in the caller's order, the outcome, and, in the
 * subset of a two-phase design, the second measures of the exposures and of the outcome. The arrays are read-only.
 */
public final class Layout {
  /** The constant and the regressors, W: one entry for each coefficient. */
  public final int[] regressors;
  /** The error-prone regressors, X*. */
  public final int[] exposures;
  /** The constant and the exact regressors, Z. */
  public final int[] exact;
  /** Y*, as a list of one. */
  public final int[] outcome;
  /** The exposures and then the outcome, whether or not it has error. */
  public final int[] measured;
  /** The whole first measure: W and Y*. */
  public final int[] first;
  /** The second measures of {@link #measured}. */
  public final int[] second;
  /** {@link #first} with second measures in place of the error-prone ones. */
  public final int[] reference;
  public final boolean outcomeHasError;
  /** The exposures that were measured in the subset alone. Their first measure is zero throughout. */
  public final int[] unrecorded;
  /** {@link #regressors} without those. */
  public final int[] recorded;
  /** {@link #regressors} with the second measures of those. */
  public final int[] known;

  public Layout(int columns, int[] prone, int[] phaseTwoOnly) {
    outcomeHasError = Indices.count(prone) == columns;
    regressors = Indices.range(0, columns);
    exposures = new int[prone.length - (outcomeHasError ? 1 : 0)];
    for (int j = 0; j < exposures.length; j++) {
      exposures[j] = prone[j] + 1;
    }
    exact = Indices.complement(exposures, columns);
    outcome = new int[] {columns};
    measured = Indices.concat(exposures, outcome);
    first = Indices.range(0, columns + 1);
    second = Indices.range(first.length, first.length + measured.length);
    reference = first.clone();
    for (int j = 0; j < measured.length; j++) {
      reference[measured[j]] = second[j];
    }
    unrecorded = Arrays.stream(phaseTwoOnly).map(column -> column + 1).toArray();
    recorded = Indices.complement(unrecorded, columns);
    known = Arrays.stream(regressors).map(column -> isRecorded(column) ? column : reference[column]).toArray();
  }

  /** Whether a column of {@link #first} has a first measure. */
  public boolean isRecorded(int column) {
    return Arrays.binarySearch(unrecorded, column) < 0;
  }

  /** The places within {@link #measured} of the columns that have a first measure with error. */
  public int[] recordedProne() {
    return IntStream.range(0, proneCount()).filter(place -> isRecorded(measured[place])).toArray();
  }

  /** How many of {@link #measured} have error. */
  public int proneCount() {
    return exposures.length + (outcomeHasError ? 1 : 0);
  }

  /** The places of the exposures within {@link #measured}. */
  public int[] measuredExposures() {
    return Indices.range(0, exposures.length);
  }

  /** These places within {@link #measured}, and the outcome's if it is exact, as its own second measure. */
  public int[] withExactOutcome(int[] places) {
    return outcomeHasError || Indices.count(places) == measured.length ? places
        : Indices.concat(places, measuredOutcome());
  }

  /** The place of the outcome within {@link #measured}, as a list of one. */
  public int[] measuredOutcome() {
    return new int[] {exposures.length};
  }
}

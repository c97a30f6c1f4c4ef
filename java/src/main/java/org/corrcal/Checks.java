package org.corrcal;

import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.corrcal.core.Fault;
import org.corrcal.diagnosis.Diagnosis;
import org.corrcal.diagnosis.DifferentialErrors;
import org.corrcal.diagnosis.GrowingErrors;
import org.corrcal.diagnosis.OutcomeSelection;
import org.corrcal.diagnosis.SelectedRepeats;
import org.corrcal.diagnosis.UnevenWeights;
import org.corrcal.planning.Plan;

/** The bridge to single checks of a fit, and to those that could not be made. Conventions are {@link Engine}'s. */
public final class Checks {
  private Checks() {}

  /**
   * The findings of systematic error alone, laid out as by {@link Engine#diagnose}.
   *
   * @param clusters N cluster numbers to use in place of the analysis's own, or none
   */
  public static double[] systematicError(int handle, int[] clusters, double level) {
    Analysis analysis = inClusters(handle, clusters);
    return Diagnosis.ofSystematicError(analysis.cohort(), analysis.moments(), level).toArray();
  }

  /** {@link OutcomeSelection#shift}, with clusters as for {@link #systematicError}. */
  public static double outcomeSelection(int handle, int[] clusters) {
    Analysis analysis = inClusters(handle, clusters);
    return OutcomeSelection.shift(analysis.cohort(), analysis.moments());
  }

  /**
   * {@link SelectedRepeats}, with clusters as for {@link #systematicError}: the coefficient that shifts, from 0, or -1;
   * its value from first readings alone; and 1 if flagged.
   */
  public static double[] selectedRepeats(int handle, int[] clusters, String method) {
    Analysis analysis = inClusters(handle, clusters);
    SelectedRepeats found = SelectedRepeats.of(analysis.cohort(), analysis.moments(), analysis.estimator(method),
        method);
    return new double[] {found.coefficient, found.unselected, found.flagged ? 1 : 0};
  }

  /**
   * {@link DifferentialErrors}, with clusters as for {@link #systematicError}, 4 x the exposures that could be tested:
   * the column, from 1; the correlation; the p-value; and 1 if flagged.
   */
  public static double[] differentialErrors(int handle, int[] clusters) {
    Analysis analysis = inClusters(handle, clusters);
    return DifferentialErrors.of(analysis.cohort(), analysis.moments()).stream()
        .flatMapToDouble(found -> DoubleStream.of(found.exposure, found.correlation, found.probability,
            found.flagged ? 1 : 0)).toArray();
  }

  /**
   * {@link GrowingErrors}, given each exposure's slope and with clusters as for {@link #systematicError}, 2 x
   * exposures: the correlation, and 1 if flagged.
   */
  public static double[] growingErrors(int handle, int[] clusters, double[] slopes) {
    Analysis analysis = inClusters(handle, clusters);
    return IntStream.range(0, slopes.length)
        .mapToObj(j -> new GrowingErrors(analysis.cohort(), analysis.moments(), j, slopes[j]))
        .flatMapToDouble(found -> DoubleStream.of(found.correlation, found.flagged ? 1 : 0)).toArray();
  }

  /** {@link UnevenWeights} for a subset of this many rows: the effective units, and 1 if flagged. */
  public static double[] unevenWeights(int handle, String method, int rows) {
    Analysis analysis = Handles.analysis(handle);
    UnevenWeights found = new UnevenWeights(analysis.cohort(), analysis.moments(), analysis.estimator(method), rows);
    return new double[] {found.units, found.flagged ? 1 : 0};
  }

  /**
   * The checks that the last {@link Engine#diagnose} could not make, 5 x checks: a name, and its {@link Fault}'s code,
   * message, stage and columns, the last joined by spaces.
   */
  public static String[] defeats(int handle) {
    return Handles.analysis(handle).defeats().entrySet().stream()
        .flatMap(defeat -> describe(defeat.getKey(), defeat.getValue())).toArray(String[]::new);
  }

  /** Throws a "method" fault unless a fit by this method can be a plan's pilot. Returns the handle. */
  public static int requirePilot(int handle, String method) {
    Plan.requirePilot(Handles.analysis(handle).cohort(), method);
    return handle;
  }

  private static Analysis inClusters(int handle, int[] clusters) {
    return clusters.length == 0 ? Handles.analysis(handle) : Handles.analysis(handle).clustered(clusters);
  }

  private static Stream<String> describe(String check, Fault fault) {
    String columns = Arrays.stream(fault.columns()).mapToObj(Integer::toString).collect(Collectors.joining(" "));
    return Stream.of(check, fault.code(), fault.getMessage(), fault.stage(), columns);
  }
}

package org.corrcal;

import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.corrcal.core.Fault;
import org.corrcal.diagnosis.Diagnosis;
import org.corrcal.diagnosis.OutcomeSelection;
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

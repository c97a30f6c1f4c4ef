package org.corrcal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.corrcal.check.Check;
import org.corrcal.check.CheckedFit;
import org.corrcal.check.Description;
import org.corrcal.check.Report;
import org.corrcal.check.data.BorrowedScale;
import org.corrcal.check.data.CopiedRows;
import org.corrcal.check.data.CorrectionsOnly;
import org.corrcal.check.data.DerivedColumns;
import org.corrcal.check.data.LostRows;
import org.corrcal.check.data.Misclassification;
import org.corrcal.check.data.MissingCodes;
import org.corrcal.check.data.OtherUnits;
import org.corrcal.check.data.OutcomeCoding;
import org.corrcal.check.data.Placeholders;
import org.corrcal.check.data.SharedRows;
import org.corrcal.check.data.UnlikePredictors;
import org.corrcal.check.method.ChosenByOutcome;
import org.corrcal.check.method.CurvedCalibration;
import org.corrcal.check.method.DifferentialError;
import org.corrcal.check.method.FarOutRecords;
import org.corrcal.check.method.FewEvents;
import org.corrcal.check.method.OutcomeSelection;
import org.corrcal.check.method.PoorApproximation;
import org.corrcal.check.method.Refusals;
import org.corrcal.check.method.ScoreAssumptions;
import org.corrcal.check.method.StratumSizes;
import org.corrcal.check.method.SystematicError;
import org.corrcal.check.method.UnnamedPeople;
import org.corrcal.check.method.WeakCalibration;
import org.corrcal.check.variance.FewClusters;
import org.corrcal.check.variance.FewRepeats;
import org.corrcal.check.variance.SmallSandwich;
import org.corrcal.check.variance.SmallSubset;
import org.corrcal.check.variance.SparseCoefficients;
import org.corrcal.core.Fault;
import org.corrcal.design.Family;
import org.corrcal.diagnosis.Diagnosis;
import org.corrcal.method.Method;
import org.corrcal.planning.Plan;

/** The bridge to the checks of a fit. Conventions are {@link Engine}'s. */
public final class Checks {
  /** Every check, in the order in which it runs. */
  private static final Map<Check.Stage, List<Check>> CHECKS = Map.of(
      Check.Stage.DATA, List.of(new Misclassification(), new SharedRows(), new CorrectionsOnly(), new OutcomeCoding(),
          new Placeholders(), new MissingCodes(), new CopiedRows(), new DerivedColumns(), new LostRows()),
      Check.Stage.NEEDS, List.of(new Refusals()),
      Check.Stage.SUBSET, List.of(new OtherUnits(), new BorrowedScale(), new ChosenByOutcome(),
          new UnlikePredictors(), new SmallSubset()),
      Check.Stage.ESTIMATE, List.of(new DifferentialError(), new WeakCalibration(), new FewEvents(),
          new UnnamedPeople(), new StratumSizes(), new PoorApproximation(), new CurvedCalibration(),
          new ScoreAssumptions(), new FewRepeats(), new SystematicError(), new FewClusters(), new SmallSandwich(),
          new SparseCoefficients(), new FarOutRecords()),
      Check.Stage.REPORT, List.of(DifferentialError::tabulate, FarOutRecords::tabulate));
  /** For a method that has no estimator on the moments. A likelihood of the outcome allows for selection by it. */
  private static final Map<Check.Stage, List<Check>> INTEGRATING = Map.of(
      Check.Stage.SUBSET, List.of(new OtherUnits(), fit -> {
        if (fit.cohort.family() != Family.LOGISTIC && !fit.cohort.family().isCox()) {
          new ChosenByOutcome().run(fit);
        }
      }, new SmallSubset()),
      Check.Stage.ESTIMATE, List.of(new FewEvents(), new UnnamedPeople(), new FewRepeats(), new FewClusters()));

  private Checks() {}

  /** Gives the {@link Description} that {@link #run} needs. Returns the handle. */
  public static int describe(int handle, String[] names, int[] sizes, double[] values) {
    Handles.analysis(handle).describe(new Description(names, sizes, values));
    return handle;
  }

  /**
   * Runs the checks of some {@link Check.Stage}s, named in lower case and joined by spaces. Returns the findings'
   * {@link Report#cells}, end to end. For a report, a method that corrects nothing gives way to the simplest that does.
   *
   * @param variance "sandwich", "jackknife", "bootstrap" or "none"
   */
  public static String[] run(int handle, String stages, String method, String variance) {
    Analysis analysis = Handles.analysis(handle);
    List<Report> reports = new ArrayList<>();
    Method own = Method.named(method);
    for (String name : stages.split(" ")) {
      Check.Stage stage = Check.Stage.named(name);
      CheckedFit fit = new CheckedFit(analysis, analysis.description(),
          stage == Check.Stage.REPORT ? own.correcting(analysis.cohort()) : own, variance, reports);
      if (stage != Check.Stage.SUBSET || fit.usesSubset()) {
        (own.has(Method.Trait.INTEGRATES) ? INTEGRATING : CHECKS).getOrDefault(stage, CHECKS.get(stage))
            .forEach(check -> check.run(fit));
      }
    }
    return reports.stream().flatMap(report -> report.cells().stream()).toArray(String[]::new);
  }

  /** Whether the study has all that this method needs. */
  public static boolean canUse(int handle, String method) {
    return Method.named(method).suits(Handles.analysis(handle).cohort());
  }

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
    return Handles.analysis(handle).unchecked().entrySet().stream()
        .flatMap(check -> describe(check.getKey(), check.getValue())).toArray(String[]::new);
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

package org.corrcal.cohort;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.corrcal.algebra.Matrix;
import org.corrcal.core.Fault;
import org.corrcal.core.Indices;
import org.corrcal.design.Design;
import org.corrcal.design.Family;
import org.corrcal.design.Layout;
import org.corrcal.design.Response;
import org.corrcal.moments.Sampled;
import org.corrcal.moments.Sampling;
import org.corrcal.rows.Column;
import org.corrcal.rows.Layer;
import org.corrcal.rows.Units;
import org.ejml.data.DMatrixRMaj;

/** A study's data, standardised and arranged in the layers that estimators ask for. */
public final class Cohort implements Sampled {
  private final Measurements data;
  private final Layout layout;
  private final Sampling sampling;
  private final Column[] columns;
  private final Layer everyone;
  private final Column[] subsetColumns;
  private final List<Column[]> occasions = new ArrayList<>();
  private final Map<String, Object> shared = new HashMap<>();
  private final Cohort asRecorded;
  private TwoPhase twoPhase;
  private Repeats repeats;
  private Cohort calibrating;

  public Cohort(Measurements data) {
    this(data, null);
  }

  private Cohort(Measurements data, Cohort source) {
    data.requireComplete();
    asRecorded = source == null ? this : source;
    this.data = data;
    layout = new Layout(data.columns.size(), data.prone, data.unrecorded);
    sampling = data.sampling();
    columns = new Column[data.columns.size()];
    subsetColumns = new Column[columns.length];
    for (int j = 0; j < columns.length; j++) {
      columns[j] = standardise(j, source);
      subsetColumns[j] = (data.external == null ? columns[j] : columns[j].like(data.external[j])).at(data.subsetRows);
    }
    everyone = new Layer(Layer.COHORT, data.rows, null, columns, data.weights);
    everyone.requireRoomFor(layout.regressors.length);
    for (double[][] values : data.occasions) {
      occasions.add(standardise(values));
    }
  }

  public Design design() {
    return data.design;
  }

  public Family family() {
    return data.family;
  }

  /** The cohort's outcomes as first measured. */
  public Response firstResponse() {
    return new Response(data.columns.get(columns.length - 1), data.companions);
  }

  /** The cohort's first measure of a column of {@link Layout#first}, as it was given. Read-only. */
  public double[] recorded(int column) {
    return data.columns.get(column - 1);
  }

  /** The same for the subset, or the external study. */
  public double[] subsetRecorded(int column) {
    return Indices.pick(data.external == null ? recorded(column) : data.external[column - 1], data.subsetRows);
  }

  /** The subset's second measure of an error-prone variable, as it was given. Read-only. */
  public double[] remeasured(int variable, int occasion) {
    return data.occasions.get(occasion)[variable];
  }

  /** Whether an error-prone variable has true values, all of which are 0 or 1. */
  public boolean hasBinaryTruth(int variable) {
    return data.design.isValidation()
        && Arrays.stream(remeasured(variable, 0)).noneMatch(value -> Math.abs(value * (1 - value)) > 0);
  }

  public boolean hasPredictors() {
    return data.predictors != null;
  }

  /** The columns outside the model that may predict the truth. They are read-only, and NaN is missing. */
  public List<double[]> predictors() {
    return hasPredictors() ? data.predictors : List.of();
  }

  /** This study with other first measures in some columns of {@link Layout#first}. Its people are the same. */
  public Cohort withFirstMeasures(Map<Integer, double[]> others) {
    return new Cohort(data.withColumns(others), this);
  }

  /** The study that this one was made from by {@link #withFirstMeasures}, or itself. */
  public Cohort asRecorded() {
    return asRecorded;
  }

  /** For each row, the first row of the same person. */
  public int[] firstRowsOfPeople() {
    return People.owners(data, firstResponse().strata());
  }

  /** Whether a calibration takes each stratum's mean without the row's own person, and so must know who that is. */
  public boolean leavesPeopleOut() {
    return new RiskSetColumns(data, firstResponse().strata()).leavesPeopleOut();
  }

  /** Whether a sampling stratum changes between rows that seem to be one person's. */
  public boolean splitsPeopleBetweenStrata() {
    int[] owners = data.strata == null ? new int[0] : People.owners(data, new int[data.rows]);
    return IntStream.range(0, owners.length).anyMatch(row -> data.strata[row] != data.strata[owners[row]]);
  }

  /** The true outcomes of an internal validation subset. */
  public Response trueResponse() {
    Response first = firstResponse().at(data.subsetRows);
    return layout.outcomeHasError ? first.corrected(data.occasions.get(0)[layout.exposures.length], data.trueCompanions)
        : first;
  }

  /** Whether every value in a whole, internal validation subset is the one that was recorded. */
  public boolean isAuditClean() {
    double[][] truths = data.occasions.get(0);
    BiPredicate<double[], double[]> agree = (first, truth) ->
        IntStream.range(0, truth.length).allMatch(i -> first[data.subsetRows[i]] == truth[i]);
    return IntStream.range(0, truths.length).allMatch(j -> agree.test(data.columns.get(data.prone[j]), truths[j]))
        && data.trueCompanions.keySet().stream()
            .allMatch(role -> agree.test(data.companions.get(role), data.trueCompanions.get(role)));
  }

  /** What several estimators use, made when one first asks for it by this name. */
  public synchronized <T> T shared(String name, Class<T> type, Supplier<T> maker) {
    if (!shared.containsKey(name)) {
      // Not computeIfAbsent, since making one thing may ask for another.
      shared.put(name, maker.get());
    }
    return type.cast(shared.get(name));
  }

  public Layout layout() {
    return layout;
  }

  @Override
  public Sampling sampling() {
    return sampling;
  }

  /** The first measure of the whole cohort. */
  public Layer everyone() {
    return everyone;
  }

  /** The first measure of the subset. */
  public Layer subsetFirst() {
    return sampling.subsetLayer(Layer.SUBSET, Indices.range(0, data.subsetRows.length), subsetColumns);
  }

  /** The layers of a validation or biomarker design. */
  public synchronized TwoPhase twoPhase() {
    if (twoPhase == null) {
      twoPhase = new TwoPhase(layout, sampling, subsetColumns, occasions);
    }
    return twoPhase;
  }

  /** The layers of a reliability design. */
  public synchronized Repeats repeats() {
    if (repeats == null) {
      repeats = RepeatLayers.build(this);
    }
    return repeats;
  }

  /**
   * The study in which to calibrate: this one, or one with further exact columns. Those are the {@link RiskSetColumns}
   * of a Cox model with strata or entry times, and with biomarkers the predictors. An external study has none. The
   * people are the same, so layers can share moments.
   */
  public synchronized Cohort calibrating() {
    if (calibrating == null) {
      List<double[]> more = sampling.isExternal() ? List.of() : CalibrationColumns.of(data, firstResponse().strata());
      calibrating = more.isEmpty() ? this : CalibrationColumns.widened(data, more);
      calibrating.calibrating = calibrating;
    }
    return calibrating;
  }

  /** The mean of one standardised column of {@link Layout#first} in each of a Cox model's strata. */
  public double[] stratumMeans(int column) {
    return Arrays.stream(Indices.groups(firstResponse().strata()))
        .mapToDouble(rows -> Arrays.stream(rows).mapToDouble(columns[column - 1]::get).average().orElse(0)).toArray();
  }

  /** Whether the second measures come with every regressor, as they need not in an external study. */
  public boolean hasCovariates() {
    return data.absent.length == 0;
  }

  /** Whether they come with this column of {@link Layout#first}. */
  public boolean subsetHas(int column) {
    return Arrays.binarySearch(data.absent, column - 1) < 0;
  }

  /** The rows that each two error-prone columns share, or null unless the subset is partial. */
  public Overlaps overlaps() {
    return !data.partial ? null : data.design.isTwoPhase() ? twoPhase().overlaps() : repeats().overlaps();
  }

  /** This study with its repeats arranged otherwise, for asking what another design would give. */
  public Cohort withRepeats(Repeats others) {
    Cohort copy = new Cohort(data);
    copy.repeats = others;
    return copy;
  }

  /** This study with everyone at their first reading. The repeats then serve the errors' covariance alone. */
  public Cohort firstReadings() {
    Cohort copy = withRepeats(repeats().unpooled(everyone));
    copy.calibrating = calibrating() == this ? copy : calibrating().firstReadings();
    return copy;
  }

  /** Each later reading of one error-prone variable less its first reading, by the same instrument. */
  public Layer changes(int variable) {
    boolean ownInstrument = data.design.isTwoPhase();
    Column base = ownInstrument ? occasions.get(0)[variable] : subsetColumns[layout.measured[variable] - 1];
    int[] members = new int[data.subsetRows.length * occasions.size()];
    double[] changes = new double[members.length];
    int count = 0;
    for (int member = 0; member < data.subsetRows.length; member++) {
      for (Column[] occasion : occasions.subList(ownInstrument ? 1 : 0, occasions.size())) {
        members[count] = member;
        changes[count] = occasion[variable].get(member) - base.get(member);
        count += Double.isNaN(changes[count]) ? 0 : 1;
      }
    }
    return sampling.subsetLayer(Layer.REPEATS, Arrays.copyOf(members, count), new Column[] {Column.plain(changes)});
  }

  public int occasionCount() {
    return occasions.size();
  }

  /** The first and the second measure of one error-prone variable on one occasion, on one scale and centre. */
  public double[][] pairs(int variable, int occasion) {
    Column first = subsetColumns[layout.measured[variable] - 1];
    Column second = occasions.get(occasion)[variable];
    double shift = (second.centre() - first.centre()) / first.scale();
    double[][] pairs = new double[2][data.subsetRows.length];
    int count = 0;
    for (int member = 0; member < data.subsetRows.length; member++) {
      pairs[0][count] = first.get(member);
      pairs[1][count] = second.get(member) + shift;
      count += Double.isNaN(pairs[1][count]) ? 0 : 1;
    }
    return new double[][] {Arrays.copyOf(pairs[0], count), Arrays.copyOf(pairs[1], count)};
  }

  /** The given covariance of the errors in {@link Layout#measured}, standardised. */
  public Matrix knownErrorCovariance() {
    int prone = layout.proneCount();
    DMatrixRMaj covariance = new DMatrixRMaj(layout.measured.length, layout.measured.length);
    for (int i = 0; i < prone; i++) {
      for (int j = 0; j < prone; j++) {
        covariance.set(i, j, data.errorCovariance[i * prone + j]
            / columns[data.prone[i]].scale() / columns[data.prone[j]].scale());
      }
    }
    return new Matrix(covariance);
  }

  /** The units of the first measure. */
  public Units firstUnits() {
    return new Units(columns);
  }

  /** The units of the true values, which are those of the second measure where it is another instrument. */
  public Units trueUnits() {
    Column[] reference = columns.clone();
    for (int j = 0; data.design.isTwoPhase() && j < layout.proneCount(); j++) {
      reference[data.prone[j]] = occasions.get(0)[j];
    }
    return new Units(reference);
  }

  Column[] columns() {
    return columns;
  }

  Column[] subsetColumns() {
    return subsetColumns;
  }

  /** For each occasion, the second measures of {@link Layout#measured}; an exact outcome is its own. */
  List<Column[]> occasions() {
    return occasions;
  }

  /**
   * Another first measure keeps the recorded one's scale, so that true values are standardised alike in both studies.
   */
  private Column standardise(int column, Cohort source) {
    double[] values = data.columns.get(column);
    if (source != null) {
      return values == source.recorded(column + 1) ? source.columns[column] : source.columns[column].recentred(values);
    }
    return layout.isRecorded(column + 1) ? Column.standardised(values)
        : Column.standardised(data.occasions.get(0)[Arrays.binarySearch(data.prone, column)]).like(values);
  }

  private Column[] standardise(double[][] values) {
    Column[] occasion = new Column[layout.measured.length];
    occasion[occasion.length - 1] = subsetColumns[columns.length - 1];
    for (int j = 0; j < values.length; j++) {
      Column first = columns[data.prone[j]];
      if (!occasions.isEmpty()) {
        occasion[j] = occasions.get(0)[j].like(values[j]);
      } else if (asRecorded != this) {
        occasion[j] = asRecorded.occasions.get(0)[j];
      } else if (data.design.isTwoPhase() && layout.isRecorded(data.prone[j] + 1)) {
        occasion[j] = data.partial ? first.recentredOnKnown(values[j]) : first.recentred(values[j]);
        Fault.require(Double.isFinite(occasion[j].centre()), "The subset's first occasion must be complete.");
      } else {
        occasion[j] = first.like(values[j]);
      }
    }
    return occasion;
  }
}

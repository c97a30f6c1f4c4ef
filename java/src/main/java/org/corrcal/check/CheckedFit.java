package org.corrcal.check;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.corrcal.cohort.Cohort;
import org.corrcal.design.Design;
import org.corrcal.design.Layout;
import org.corrcal.estimator.Estimator;
import org.corrcal.estimator.Options;
import org.corrcal.inference.Fit;
import org.corrcal.method.Assumption;
import org.corrcal.method.Method;
import org.corrcal.moments.Moments;
import org.corrcal.moments.Sampling;

/**
 * One method on one study, as the checks see it. Its moments, estimator and estimates are the fit's own, so a check
 * repeats none of the fit's passes over the rows.
 */
public final class CheckedFit {
  /** What holds a study's data and whatever has been computed from them. */
  public interface Source {
    Cohort cohort();

    Moments moments();

    Options options();

    Estimator estimator(String method);

    /** The method's latest result. */
    Fit result(String method);

    /** The same data in these clusters. */
    Source clustered(int[] labels);
  }

  public final Cohort cohort;
  public final Layout layout;
  public final Sampling sampling;
  public final Method method;
  public final Description description;
  private final Source source;
  private final String variance;
  private final List<Report> reports;
  private CheckedFit inSurveyClusters;

  /** {@code variance} is "sandwich", "jackknife", "bootstrap" or "none". Findings are added to {@code reports}. */
  public CheckedFit(Source source, Description description, Method method, String variance, List<Report> reports) {
    this.source = source;
    this.description = description;
    this.method = method;
    this.variance = variance;
    this.reports = reports;
    cohort = source.cohort();
    layout = cohort.layout();
    sampling = cohort.sampling();
  }

  /** Records a finding, to which the check then adds its figures. */
  public Report report(String code) {
    Report report = new Report(code).phrase("method", method.key());
    reports.add(report);
    return report;
  }

  /** Whether an earlier check has found this. */
  public boolean hasReported(String code) {
    return reports.stream().anyMatch(report -> report.code.equals(code));
  }

  public Moments moments() {
    return source.moments();
  }

  public Options options() {
    return source.options();
  }

  public Estimator estimator() {
    return source.estimator(method.key());
  }

  public Fit result() {
    return source.result(method.key());
  }

  /** The column of {@link Layout#first} that has this coefficient. */
  public int columnOf(int coefficient) {
    return coefficient + layout.regressors.length - size();
  }

  /** The coefficient of one of {@link Layout#exposures}. */
  public double slope(int exposure) {
    return result().coefficients[layout.exposures[exposure] - columnOf(0)];
  }

  public boolean has(Design.Trait trait) {
    return cohort.design().has(trait);
  }

  public boolean assumes(Assumption assumption) {
    return method.assumes(assumption, cohort.design());
  }

  public boolean hasVariance(String kind) {
    return variance.equals(kind);
  }

  public boolean usesSubset() {
    return has(Design.Trait.SUBSET) && !method.has(Method.Trait.FIRST_MEASURES_ONLY);
  }

  /** Whether it fits a whole regression to the subset, and not just the errors' covariance. */
  public boolean regressesOnSubset() {
    return usesSubset() && !method.assumes(Assumption.INDEPENDENT_ERRORS, cohort.design().checkable());
  }

  /** Whether advice may point to this other method. */
  public boolean canUse(Method other) {
    return other.suits(cohort);
  }

  /** The number of coefficients. */
  public int size() {
    return layout.regressors.length - (cohort.family().isCox() ? 1 : 0);
  }

  /** The rows behind the least informed calibration. */
  public int subsetRows() {
    return sampling.isPartial() && has(Design.Trait.TWO_PHASES)
        ? IntStream.range(0, layout.proneCount()).map(j -> sampling.remeasuredTogether(j, j)).min().orElse(0)
        : sampling.subsetPeople().length;
  }

  /** The fit as a test must see it. The engine is otherwise not told of a survey design's clusters. */
  public CheckedFit inSurveyClusters() {
    if (inSurveyClusters == null) {
      int[] labels = description.surveyClusters();
      inSurveyClusters = labels.length == 0 ? this
          : new CheckedFit(source.clustered(labels), description, method, variance, reports);
    }
    return inSurveyClusters;
  }

  /** Each person's cluster, whether given or a survey design's; or null. */
  public int[] clusters() {
    int[] labels = description.surveyClusters();
    return labels.length > 0 ? labels
        : sampling.clusters() == null ? null : Arrays.copyOf(sampling.clusters(), sampling.cohortSize());
  }
}

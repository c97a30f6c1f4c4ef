package org.corrcal;

import java.util.Arrays;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Fault;
import org.corrcal.core.Flat;
import org.corrcal.diagnosis.GrossErrors;
import org.corrcal.diagnosis.Support;
import org.corrcal.estimator.DownweightedRecords;
import org.corrcal.estimator.Estimator;
import org.corrcal.inference.Jackknife;
import org.corrcal.inference.Replicates;

/** The bridge to the jackknife, and to what tells when a variance is too small. Conventions are {@link Engine}'s. */
public final class Assurance {
  private Assurance() {}

  /**
   * Starts a job whose result is the jackknife's k x k variance; its degrees of freedom; the limit on those of a joint
   * test; and how many units could not be deleted. If {@code values}, there follow the k x k part of the variance that
   * is for errors the subset missed, and everyone x k values whose totals have the rest.
   */
  public static int startJackknife(int handle, String method, boolean values) {
    Analysis analysis = Handles.analysis(handle);
    Estimator estimator = analysis.estimator(method);
    return Handles.add(Job.start(Jackknife.STEPS, progress -> {
      Jackknife jackknife = new Jackknife(analysis.cohort(), estimator, analysis.moments(), progress);
      double[] summary = Flat.join(jackknife.covariance.data,
          new double[] {jackknife.freedom, jackknife.jointFreedom, jackknife.failed});
      return values ? Flat.join(summary, jackknife.unseen.data, Flat.join(jackknife.values())) : summary;
    }));
  }

  /** From replicates x k estimates, whether each replicate was fitted. */
  public static boolean[] fittedReplicates(double[] estimates, int replicates) {
    double[][] columns = Flat.split(estimates, replicates);
    boolean[] fitted = new boolean[replicates];
    for (int b = 0; b < replicates; b++) {
      fitted[b] = Replicates.isFitted(columns, b);
    }
    return fitted;
  }

  /** Gives the k variances that a fit reported in place of the sandwich's, for a plan to pass through. */
  public static int setReportedVariances(int handle, double[] variances) {
    Analysis analysis = Handles.analysis(handle);
    Fault.require(Arrays.stream(variances).allMatch(variance -> variance >= 0), "A variance cannot be negative.");
    analysis.useReportedVariances(variances);
    return handle;
  }

  /** The weight, from 0 to 1, that a method gives each of the cohort's N first measures. */
  public static double[] trust(int handle, String method) {
    Analysis analysis = Handles.analysis(handle);
    DownweightedRecords downweighted = analysis.estimator(method).downweighted();
    double[] weights = new double[analysis.cohort().sampling().cohortSize()];
    Arrays.fill(weights, 1);
    for (int i = 0; i < downweighted.people.length; i++) {
      weights[downweighted.people[i]] = downweighted.weights[i];
    }
    return weights;
  }

  /**
   * The number of implausible first measures in the cohort, and in the subset; what those outside the subset add to
   * the spread, as a share; and 1 if that is material, the subset has too few to speak for them, and it does not show
   * them to be a real tail.
   */
  public static double[] grossErrors(int handle) {
    Analysis analysis = Handles.analysis(handle);
    GrossErrors found = GrossErrors.of(analysis.cohort(), analysis.moments());
    boolean flagged = GrossErrors.areAlarming(analysis.cohort(), analysis.moments(), analysis.options());
    return new double[] {found.inCohort, found.inSubset, found.excess, flagged ? 1 : 0};
  }

  /**
   * The effective size of the subset, and the effective number of clusters. If {@code byCoefficient}, for a validation
   * or biomarker subset, there follow the k numbers of its rows that differ from a regressor's commonest value, and
   * the k effective numbers of rows behind each coefficient. A number too large to matter may be infinite.
   */
  public static double[] support(int handle, boolean byCoefficient) {
    Analysis analysis = Handles.analysis(handle);
    Cohort cohort = analysis.cohort();
    double[] sizes = {
      Support.effectiveSubset(cohort, analysis.moments()), Support.effectiveClusters(cohort, analysis.moments())
    };
    return byCoefficient ? Flat.join(sizes, Support.distinctRows(cohort), Support.effectiveRows(cohort)) : sizes;
  }
}

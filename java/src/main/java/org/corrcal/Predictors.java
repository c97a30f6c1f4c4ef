package org.corrcal;

import java.util.Arrays;
import org.corrcal.cohort.Cohort;
import org.corrcal.core.Flat;
import org.corrcal.diagnosis.Classification;
import org.corrcal.method.Methods;
import org.corrcal.prediction.TruthPrediction;

/** The bridge to columns that predict the truth, and to recorded categories. Conventions are {@link Engine}'s. */
public final class Predictors {
  private Predictors() {}

  /** Adds one or more columns of N values that are outside the model. NaN is missing. Returns the handle. */
  public static int add(int handle, double[] columns) {
    Handles.analysis(handle).data().addPredictors(columns);
    return handle;
  }

  /**
   * The first measures that the predictors give: N values for each regressor and the outcome, and then the k
   * coefficients of the uncorrected fit to them.
   */
  public static double[] firstMeasures(int handle) {
    Analysis analysis = Handles.analysis(handle);
    Cohort predicted = TruthPrediction.of(analysis.cohort(), analysis.options());
    return Flat.join(Flat.join(Arrays.stream(predicted.layout().first).skip(1).mapToObj(predicted::recorded)
        .toArray(double[][]::new)), new Methods(predicted).naive().coefficients(analysis.moments()).toArray());
  }

  /** {@link Classification#of}. */
  public static double[] classification(int handle, int[] recorded, int[] truth, int levels, double level) {
    Analysis analysis = Handles.analysis(handle);
    return Classification.of(analysis.cohort(), analysis.moments(), recorded, truth, levels, level);
  }
}

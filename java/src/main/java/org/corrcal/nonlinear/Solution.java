package org.corrcal.nonlinear;

import java.util.function.Function;
import org.corrcal.algebra.Matrix;
import org.corrcal.moments.Moments;
import org.corrcal.outcome.Equations;
import org.corrcal.rows.Layer;

/** The root of an estimator's equations under some moments, with what is needed to step to the root under others. */
interface Solution {
  /** The equations at the root. */
  Equations root();

  /** Their value there as a function of moments, through every earlier stage: zero under the moments solved for. */
  Function<Moments, Matrix> score();

  /** Rows whose cross-products are, or are near, each row's part of the information. */
  Layer working();
}

package org.corrcal.cohort;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.corrcal.algebra.Matrix;
import org.corrcal.core.Fault;
import org.ejml.data.DMatrixRMaj;

/**
 * The weighted cross-products of each layer, computed when first asked for. A bootstrap replicate is the same
 * moments under other multipliers. For use by one thread at a time.
 */
public final class Moments {
  private final Sampling sampling;
  private final double[] multipliers;
  private final Strata strata;
  private final int threads;
  private final Map<Layer, Matrix> sums = new LinkedHashMap<>();

  public Moments(Cohort cohort, int threads) {
    this(cohort, null, threads);
  }

  /** Moments in which person i counts {@code multipliers[i]} times; null counts everyone once. */
  public Moments(Cohort cohort, double[] multipliers, int threads) {
    sampling = cohort.sampling();
    this.multipliers = multipliers;
    this.threads = threads;
    strata = sampling.strata(multipliers);
  }

  /** The weighted sum of v v' over the layer's rows v. */
  public Matrix of(Layer layer) {
    Matrix known = sums.get(layer);
    if (known != null) {
      return known;
    }
    DMatrixRMaj value = Blocks.crossProducts(layer.size(), layer.width(), threads,
        (from, count, block, weights, worker) -> {
          layer.read(from, count, block);
          readWeights(layer, from, count, weights);
        });
    for (int j = 0; j < value.numRows; j++) {
      if (!Double.isFinite(value.get(j, j))) {
        throw new Fault("infinite", layer.stage(), new int[] {j}, "A value is missing, infinite or too large.");
      }
    }
    return supply(layer, value);
  }

  /** Sets a layer's moments instead of computing them. */
  public Matrix supply(Layer layer, DMatrixRMaj value) {
    Matrix variable = Matrix.variable(layer, value);
    sums.put(layer, variable);
    return variable;
  }

  /** The layers used so far, in order of first use. */
  public List<Layer> layers() {
    return new ArrayList<>(sums.keySet());
  }

  /** Copies the weights with which these rows enter the moments. */
  public void readWeights(Layer layer, int from, int count, double[] into) {
    layer.readWeights(from, count, multipliers, into);
    if (strata != null && layer.isSecondPhase()) {
      for (int i = 0; i < count; i++) {
        into[i] *= strata.expansion(layer.person(from + i));
      }
    }
  }

  public boolean isReplicate() {
    return multipliers != null;
  }

  public Sampling sampling() {
    return sampling;
  }

  /** The sampling strata, or null. */
  public Strata strata() {
    return strata;
  }

  public int threads() {
    return threads;
  }
}

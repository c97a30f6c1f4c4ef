package org.corrcal.moments;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.corrcal.algebra.Matrix;
import org.corrcal.core.Fault;
import org.corrcal.rows.Blocks;
import org.corrcal.rows.Layer;
import org.corrcal.rows.RowWeights;
import org.ejml.data.DMatrixRMaj;

/**
 * The weighted cross-products of each layer, computed when first asked for. A bootstrap replicate is the same
 * moments under other multipliers. For use by one thread at a time.
 */
public final class Moments implements RowWeights {
  private final Sampling sampling;
  private final double[] multipliers;
  private final Strata strata;
  private final int threads;
  private final Map<Layer, Matrix> sums = new LinkedHashMap<>();
  /** Who is left out of which moments, or null. */
  private final Deletion deletion;
  /** The replicates that these moments are summed with, or null. */
  private final Batch batch;
  private final Map<Layer, DMatrixRMaj[]> stratumSums = new HashMap<>();
  /** A weight of 1 for everyone, once asked for. */
  private double[] ones;

  public Moments(Sampled study, int threads) {
    this(study, null, threads);
  }

  /** Moments in which person i counts {@code multipliers[i]} times; null counts everyone once. */
  public Moments(Sampled study, double[] multipliers, int threads) {
    this(study, multipliers, threads, null);
  }

  Moments(Sampled study, double[] multipliers, int threads, Batch batch) {
    sampling = study.sampling();
    this.multipliers = multipliers;
    this.threads = threads;
    strata = sampling.strata(multipliers);
    deletion = null;
    this.batch = batch;
  }

  private Moments(Moments whole, int[] people) {
    sampling = whole.sampling;
    multipliers = whole.multipliers;
    threads = 1;
    strata = whole.strata == null ? null : whole.strata.without(people);
    deletion = new Deletion(whole, people, strata);
    batch = null;
  }

  /**
   * These moments with some people, in ascending order, left out. Layers already summed here cost only those people's
   * rows. Several threads may do this at once, provided that none asks these moments for another layer meanwhile.
   */
  public Moments without(int[] people) {
    return new Moments(this, people);
  }

  /** The weighted sum of v v' over the layer's rows v. */
  public Matrix of(Layer layer) {
    Matrix known = sums.get(layer);
    if (known != null) {
      return known;
    }
    if (layer.difference() != null) {
      return of(layer.difference()[0]).minus(of(layer.difference()[1]));
    }
    DMatrixRMaj value = deletion != null && deletion.whole.sums.containsKey(layer) ? deletion.sums(layer)
        : batch != null ? batch.sum(layer, this) : sum(layer);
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
  @Override
  public void readWeights(Layer layer, int from, int count, double[] into) {
    layer.readWeights(from, count, multipliers, into);
    if (strata != null && layer.isSecondPhase()) {
      for (int i = 0; i < count; i++) {
        into[i] *= strata.expansion(layer.person(from + i));
      }
    }
    if (deletion != null) {
      deletion.blank(layer, from, count, into);
    }
  }

  /** The weights of all a layer's rows. */
  public double[] weights(Layer layer) {
    double[] weights = new double[layer.size()];
    readWeights(layer, 0, weights.length, weights);
    return weights;
  }

  /** The same, read-only, and without a copy where some array already holds them. */
  public double[] sharedWeights(Layer layer) {
    boolean own = !isReplicate() && layer.isEveryone();
    if (own && layer.isUnweighted()) {
      ones = ones == null ? weights(layer) : ones;
      return ones;
    }
    return own && layer.heldWeights() != null ? layer.heldWeights() : weights(layer);
  }

  /** Their sum. */
  public double totalWeight(Layer layer) {
    double[] block = new double[Math.min(layer.size(), Blocks.rowsPerBlock(1))];
    double total = 0;
    for (int from = 0; from < layer.size(); from += block.length) {
      int count = Math.min(block.length, layer.size() - from);
      readWeights(layer, from, count, block);
      for (int i = 0; i < count; i++) {
        total += block[i];
      }
    }
    return total;
  }

  public boolean isReplicate() {
    return multipliers != null || deletion != null;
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

  /** A layer's cross-products, neither remembered nor differentiated. */
  DMatrixRMaj sum(Layer layer) {
    return Blocks.crossProducts(layer, List.of(this), threads)[0];
  }

  /** A layer's cross-products within one sampling stratum. */
  synchronized DMatrixRMaj sum(Layer layer, int stratum) {
    DMatrixRMaj[] known = stratumSums.computeIfAbsent(layer, unseen -> new DMatrixRMaj[strata.count()]);
    if (known[stratum] == null) {
      int[] rows = IntStream.range(0, layer.size()).filter(row -> strata.of(layer.person(row)) == stratum).toArray();
      known[stratum] = sum(layer.at(rows));
    }
    return known[stratum];
  }
}

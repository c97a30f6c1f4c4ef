package org.corrcal.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Derivative;
import org.corrcal.algebra.Matrix;
import org.corrcal.core.Indices;
import org.corrcal.core.Workers;
import org.corrcal.moments.Moments;
import org.corrcal.moments.Strata;
import org.corrcal.rows.Blocks;
import org.corrcal.rows.Layer;
import org.ejml.data.DMatrixRMaj;

/** Each person's weight times the derivative of some estimates by that weight, and the sandwich made of them. */
public final class Influence {
  private final Moments moments;
  private final List<LayerInfluence> layers = new ArrayList<>();
  private int outputs;

  public Influence(Moments moments) {
    this.moments = moments;
  }

  public Influence add(Matrix estimates) {
    return add(estimates, 1, 1);
  }

  /** Appends a column of estimates, with factors on what they owe to the first measure and to the second. */
  public Influence add(Matrix estimates, double cohortFactor, double subsetFactor) {
    Derivative derivative = Derivative.of(estimates);
    List<Layer> used = moments.layers();
    for (int l = 0; l < used.size(); l++) {
      Layer layer = used.get(l);
      if (l == layers.size()) {
        layers.add(new LayerInfluence(moments, layer));
      }
      layers.get(l).add(derivative.terms(layer, moments.of(layer).value()), outputs,
          layer.isSecondPhase() ? subsetFactor : cohortFactor);
    }
    outputs += estimates.rows();
    return this;
  }

  /** The influence values, an array for each estimate with an entry for each person. */
  public double[][] values() {
    int people = moments.sampling().people();
    double[][] values = new double[outputs][people];
    Pass pass = new Pass();
    int blocks = (people + pass.step - 1) / pass.step;
    Workers.forEach(blocks, blocks < 32 ? 1 : moments.threads(), (index, worker) -> {
      int from = index * pass.step;
      int count = Math.min(pass.step, people - from);
      double[][] block = new double[outputs][count];
      pass.read(from, count, block, worker);
      for (int j = 0; j < outputs; j++) {
        System.arraycopy(block[j], 0, values[j], from, count);
      }
    });
    return values;
  }

  /** The same for a few people. */
  double[][] valuesOf(int[] people) {
    double[][] values = new double[outputs][people.length];
    double[][] block = new double[outputs][1];
    Pass pass = new Pass();
    for (int i = 0; i < people.length; i++) {
      pass.read(people[i], 1, block, 0);
      for (int j = 0; j < outputs; j++) {
        values[j][i] = block[j][0];
      }
    }
    return values;
  }

  /** The independent contributions to the variance: people's values, or clusters' totals times sqrt(G / (G - 1)). */
  public double[][] contributions() {
    if (moments.sampling().clusters() == null) {
      return values();
    }
    int inCohort = moments.sampling().cohortClusters();
    double adjustment = Math.sqrt(inCohort / (inCohort - 1.0));
    double[][] totals = clusterTotals();
    for (double[] column : totals) {
      for (int cluster = 0; cluster < inCohort; cluster++) {
        column[cluster] *= adjustment;
      }
    }
    return totals;
  }

  double[][] clusterTotals() {
    double[][] values = values();
    int[] clusters = moments.sampling().clusters();
    double[][] totals = new double[outputs][Indices.count(clusters)];
    for (int j = 0; j < outputs; j++) {
      for (int i = 0; i < clusters.length; i++) {
        totals[j][clusters[i]] += values[j][i];
      }
    }
    return totals;
  }

  /** Whether the estimates depend on any second measure. */
  boolean usesSecondPhase() {
    return layers.stream().anyMatch(layer -> layer.isSecondPhase() && !layer.isIdle());
  }

  /** The sandwich variance. Without clusters it never holds more than a block of influence values. */
  public DMatrixRMaj covariance() {
    if (outputs == 0) {
      return new DMatrixRMaj(0, 0);
    }
    if (moments.sampling().clusters() != null) {
      double[][] totals = contributions();
      return Blocks.crossProducts(totals, Dense.filled(totals[0].length, 1));
    }
    return squares((from, count, block, weights, worker) -> { });
  }

  /** For each estimate, how many people or clusters of equal influence would share its variance as these do. */
  public double[] effectiveUnits() {
    Shares shares = new Shares(this, moments.sampling());
    double[] units = new double[outputs];
    Arrays.setAll(units, j -> Math.pow(shares.squares.get(j, j), 2) / shares.fourthPowers[j]);
    return units;
  }

  /** The cross-products of people's values, each block of which is first shown to {@code watcher}. */
  DMatrixRMaj squares(Blocks.Reader watcher) {
    Pass pass = new Pass();
    return Blocks.crossProducts(moments.sampling().people(), outputs, moments.threads(),
        (from, count, block, weights, worker) -> {
          Arrays.fill(weights, 1);
          pass.read(from, count, block, worker);
          watcher.read(from, count, block, weights, worker);
        });
  }

  /** One sweep over the people, with each thread's scratch space. */
  private final class Pass {
    private final int step = Math.min(moments.sampling().people(), Blocks.rowsPerBlock(outputs));
    private final LayerInfluence.Scratch[] scratch = new LayerInfluence.Scratch[moments.threads()];
    private final Strata strata = moments.strata();
    private final double[][] stratumTotals;

    Pass() {
      stratumTotals = strata == null ? null : totalSubsetByStratum();
    }

    void read(int from, int count, double[][] block, int worker) {
      sumLayers(from, count, block, worker, false);
      // Estimated selection probabilities pass each stratum's total back to everyone in it.
      for (int i = 0; strata != null && i < count; i++) {
        double leverage = strata.leverage(from + i);
        for (int j = 0; j < outputs; j++) {
          block[j][i] += leverage * stratumTotals[j][strata.of(from + i)];
        }
      }
    }

    private void sumLayers(int from, int count, double[][] block, int worker, boolean subsetOnly) {
      if (scratch[worker] == null) {
        scratch[worker] = new LayerInfluence.Scratch(layers, outputs, step);
      }
      for (int j = 0; j < outputs; j++) {
        Arrays.fill(block[j], 0, count, 0);
      }
      for (LayerInfluence layer : layers) {
        if (!subsetOnly || layer.isSecondPhase()) {
          layer.addTo(from, count, block, scratch[worker]);
        }
      }
    }

    private double[][] totalSubsetByStratum() {
      double[][] totals = new double[outputs][strata.count()];
      double[][] block = new double[outputs][step];
      int people = moments.sampling().people();
      for (int from = 0; from < people; from += step) {
        int count = Math.min(step, people - from);
        sumLayers(from, count, block, 0, true);
        for (int j = 0; j < outputs; j++) {
          for (int i = 0; i < count; i++) {
            totals[j][strata.of(from + i)] += block[j][i];
          }
        }
      }
      return totals;
    }
  }
}

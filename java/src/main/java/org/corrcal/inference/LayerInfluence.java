package org.corrcal.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.corrcal.algebra.Term;
import org.corrcal.moments.Moments;
import org.corrcal.rows.Blocks;
import org.corrcal.rows.Kernels;
import org.corrcal.rows.Layer;

/** What one layer's rows add to their people's influence values. */
final class LayerInfluence {
  /** One thread's working arrays, shared by all layers. */
  static final class Scratch {
    private final double[][] rows;
    private final double[][] sums;
    private final double[] weights;
    private final double[] along;

    Scratch(List<LayerInfluence> layers, int outputs, int step) {
      int width = 0;
      for (LayerInfluence influence : layers) {
        width = Math.max(width, influence.layer.width());
      }
      rows = Blocks.allocate(width, step);
      sums = new double[outputs][step];
      weights = new double[step];
      along = new double[step];
    }
  }

  /** A {@link Term} padded to whole tiles, whose rows feed the outputs from {@code firstOutput} on. */
  private static final class PaddedTerm {
    private int firstOutput;
    private double[][] left;
    private double[] right;
  }

  private final Moments moments;
  private final Layer layer;
  private final List<PaddedTerm> terms = new ArrayList<>();

  LayerInfluence(Moments moments, Layer layer) {
    this.moments = moments;
    this.layer = layer;
  }

  boolean isSecondPhase() {
    return layer.isSecondPhase();
  }

  boolean isIdle() {
    return terms.isEmpty();
  }

  void add(List<Term> added, int firstOutput, double factor) {
    int width = layer.width();
    for (Term term : added) {
      PaddedTerm padded = new PaddedTerm();
      padded.firstOutput = firstOutput;
      padded.right = Arrays.copyOf(term.right(), Blocks.padded(width));
      padded.left = new double[term.left().numRows][padded.right.length];
      for (int j = 0; j < padded.left.length; j++) {
        for (int c = 0; c < width; c++) {
          padded.left[j][c] = factor * term.left().unsafe_get(j, c);
        }
      }
      terms.add(padded);
    }
  }

  /** Adds this layer's part for the people from {@code from} on, an array for each output. */
  void addTo(int from, int people, double[][] into, Scratch scratch) {
    int end = isIdle() ? 0 : layer.firstRowFrom(from + people);
    int step = scratch.weights.length;
    for (int row = layer.firstRowFrom(from); row < end; row += step) {
      int count = Math.min(step, end - row);
      if (layer.isEveryone() && row == from) {
        addRows(row, count, into, scratch);
        continue;
      }
      for (double[] sums : scratch.sums) {
        Arrays.fill(sums, 0, count, 0);
      }
      addRows(row, count, scratch.sums, scratch);
      for (int j = 0; j < scratch.sums.length; j++) {
        double[] sums = scratch.sums[j];
        double[] target = into[j];
        for (int i = 0; i < count; i++) {
          target[layer.person(row + i) - from] += sums[i];
        }
      }
    }
  }

  private void addRows(int row, int count, double[][] into, Scratch scratch) {
    layer.read(row, count, scratch.rows);
    moments.readWeights(layer, row, count, scratch.weights);
    for (PaddedTerm term : terms) {
      Arrays.fill(scratch.along, 0, count, 0);
      Kernels.addCombination(scratch.rows, term.right, scratch.weights, count, scratch.along);
      for (int j = 0; j < term.left.length; j++) {
        Kernels.addCombination(scratch.rows, term.left[j], scratch.along, count, into[term.firstOutput + j]);
      }
    }
  }
}

package org.corrcal.outcome;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.corrcal.algebra.Dense;
import org.corrcal.core.Indices;
import org.corrcal.core.Workers;
import org.corrcal.design.Response;
import org.corrcal.rows.Blocks;
import org.corrcal.rows.ComputedColumn;
import org.corrcal.rows.Layer;
import org.ejml.data.DMatrixRMaj;

/** What a {@link PartialLikelihood} needs of each row and risk set. Threads share out columns, and change no sum. */
final class RiskSums {
  /** Information that is less than this share of the terms whose difference it is, is rounding error. */
  private static final double ROUNDING = 1e-11;

  private final Layer rows;
  private final RiskSets sets;
  private final double[] status;
  private final double[] weights;
  private final int threads;
  private final Buffers buffers;
  /** Each row's relative hazard, and the number of events that it would be expected to have. */
  private final double[] relative;
  private final double[] expected;
  private final Ties ties;
  private final Hazards hazards;
  /** The rows of the tied events, and their risks: weight times relative hazard. */
  private final Layer tiedRows;
  private final double[] tiedRisks;
  /** For each regressor, once asked for. */
  private final Means[] means;
  private Met met;

  RiskSums(Cox model, Evaluation point, Ties ties) {
    this.ties = ties;
    weights = point.weights;
    threads = point.threadsFor(weights.length);
    buffers = new Buffers(model.pool);
    rows = model.rows;
    sets = model.sets;
    status = model.response.values;
    relative = point.predictors(rows, model.response.get(Response.Companion.OFFSET), buffers.zeros(status.length));
    for (int row = 0; row < relative.length; row++) {
      relative[row] = weights[row] == 0 ? 0 : Math.exp(relative[row]);
    }
    double[] risks = Dense.multiply(buffers.copy(relative), weights);
    hazards = new Hazards(sets, weights, risks, ties, buffers);
    tiedRows = rows.at(ties.rows);
    tiedRisks = Indices.pick(risks, ties.rows);
    // The risks' array is not needed again.
    expected = new Exposure(hazards.increments(buffers.zeros(sets.slots)), hazards.fu).ofAll(risks);
    means = new Means[rows.width()];
  }

  /** Lets another point have the arrays. Nothing may be asked afterwards. */
  void release() {
    buffers.release();
  }

  double[] total() {
    double[] total = new double[rows.width()];
    eachColumn(j -> total[j] = means(j).score);
    return total;
  }

  double[] residuals() {
    return Dense.add(Dense.column(status), -1, Dense.column(expected)).data;
  }

  ComputedColumn score(int column) {
    if (column == 0) {
      return (chosen, from, count, into) -> Arrays.fill(into, 0, count, 0);
    }
    ComputedColumn values = rows.formula(column);
    Met met = met();
    Means mean = means(column);
    return (chosen, from, count, into) -> {
      values.read(chosen, from, count, into);
      // Ties come afterwards: without a branch in this loop, its scattered reads overlap.
      for (int i = 0; i < count; i++) {
        int row = ComputedColumn.row(chosen, from + i);
        // A row without an event reads the first slot, which is in the cache.
        double atEvent = mean.ofSets[sets.joins[row] * (int) status[row]];
        into[i] = status[row] * (into[i] - atEvent) - expected[row] * into[i] + met.untied(column, row);
      }
      ties.forEach(chosen, from, count, i -> {
        int row = ComputedColumn.row(chosen, from + i);
        int slot = sets.joins[row];
        into[i] += status[row] * (mean.ofSets[slot] - mean.atEvents(slot)) - met.spared(column, row);
      });
    };
  }

  Layer working(Layer weighted) {
    return weighted.with(IntStream.range(1, rows.width()).mapToObj(this::centred)).reweighted(expected);
  }

  /** Those at risk are selected for frailty as their hazard accumulates: this is its mean at an event. */
  double shrinkage() {
    double[] cumulated = sets.cumulate(hazards.increments(new double[sets.slots]));
    double total = 0;
    for (int row : sets.events) {
      total += relative[row] * weights[row] * cumulated[sets.joins[row]];
    }
    return total / StatUtils.sum(hazards.events);
  }

  double[] baselines(int[] strata, double[] times) {
    return Indices.pick(sets.cumulate(hazards.increments(new double[sets.slots])), sets.latest(strata, times));
  }

  double[] spared(int[] strata, double[] times) {
    int[] slots = sets.latest(strata, times);
    int[] rowOfTie = new int[ties.slots.length];
    for (int i = 0; i < ties.rows.length; i++) {
      rowOfTie[ties.ofRow[i]] = ties.rows[i];
    }
    double[] spared = new double[times.length];
    for (int i = 0; i < spared.length; i++) {
      int tie = ties.ofSlot[slots[i]];
      spared[i] = tie >= 0 && sets.endsAt(rowOfTie[tie], times[i]) ? hazards.fu[tie] * hazards.inverseRisk[slots[i]]
          : 0;
    }
    return spared;
  }

  double[][] baselineDerivatives(int stratum, double time) {
    double[] included = Dense.multiply(sets.upTo(stratum, time), hazards.inverseRisk);
    double[] squares = Dense.multiply(Dense.multiply(included.clone(), hazards.inverseRisk), hazards.uu);
    double[] diluted = new Exposure(squares, Dense.multiply(Indices.pick(included, ties.slots), hazards.fuu))
        .ofAll(new double[status.length]);
    double[] byPredictor = Dense.scale(-1, Dense.column(diluted)).data;
    double[] byWeight = byPredictor.clone();
    for (int row : sets.events) {
      int slot = sets.joins[row];
      byWeight[row] += included[slot] == 0 ? 0 : included[slot] * hazards.u[slot] / hazards.events[slot];
    }
    return new double[][] {byWeight, byPredictor};
  }

  /** The information is the rows' expected cross-products less those of the risk sets' means. */
  DMatrixRMaj information() {
    int width = rows.width();
    double[][] tied = new double[width - 1][];
    eachColumn(j -> tied[j - 1] = means(j).ofTies);
    DMatrixRMaj squares = Blocks.crossProducts(status.length, width, threads, (from, count, block, into, worker) -> {
      rows.read(from, count, block);
      for (int i = 0; i < count; i++) {
        into[i] = weights[from + i] * expected[from + i];
      }
    });
    double[] scatter = new double[ties.slots.length];
    Arrays.setAll(scatter, t -> hazards.ffuu[t] - hazards.fuu[t] * hazards.fuu[t] / hazards.uu[ties.slots[t]]);
    DMatrixRMaj ofMeans = Dense.add(productsOfCentres(), 1, Blocks.crossProducts(tied, scatter));
    int[] slopes = Indices.range(1, width);
    DMatrixRMaj within = Dense.add(Dense.pick(squares, slopes, slopes), -1, ofMeans);
    DMatrixRMaj information = Dense.embed(within, width, width, slopes, slopes);
    information.set(0, 0, squares.get(0, 0));
    for (int j : slopes) {
      if (information.get(j, j) < ROUNDING * squares.get(j, j)) {
        information.set(j, j, 0);
      }
    }
    return information;
  }

  private DMatrixRMaj productsOfCentres() {
    return Blocks.crossProducts(sets.slots, rows.width() - 1, threads, (from, count, block, into, worker) -> {
      System.arraycopy(hazards.uu, from, into, 0, count);
      for (int j = 1; j < rows.width(); j++) {
        means[j].readCentres(from, count, block[j - 1]);
      }
    });
  }

  /** A regressor less the mean of the risk sets that the row was in, weighted by its expected events. */
  private ComputedColumn centred(int column) {
    ComputedColumn values = rows.formula(column);
    Met met = met();
    return (chosen, from, count, into) -> {
      values.read(chosen, from, count, into);
      for (int i = 0; i < count; i++) {
        int row = ComputedColumn.row(chosen, from + i);
        into[i] = expected[row] > 0 ? into[i] - met.untied(column, row) / expected[row] : 0;
      }
      ties.forEach(chosen, from, count, i -> {
        int row = ComputedColumn.row(chosen, from + i);
        into[i] += expected[row] > 0 ? met.spared(column, row) / expected[row] : 0;
      });
    };
  }

  private void eachColumn(IntConsumer work) {
    Workers.forEach(rows.width() - 1, threads, (j, worker) -> work.accept(j + 1));
  }

  private synchronized Met met() {
    met = met == null ? new Met() : met;
    return met;
  }

  private Means means(int column) {
    if (means[column] == null) {
      means[column] = new Means(column);
    }
    return means[column];
  }

  /** A row's relative hazard times the total of some values over its time at risk, less what Efron's rule spares it. */
  private final class Exposure {
    private final double[] cumulated;
    /** For each of the ties. */
    private final double[] spared;

    /** {@code bySlot} is overwritten. */
    Exposure(double[] bySlot, double[] sparedByTie) {
      cumulated = sets.cumulate(bySlot);
      spared = Dense.multiply(Indices.pick(hazards.inverseRisk, ties.slots), sparedByTie);
    }

    /** Before Efron's rule. */
    double untied(int row) {
      return relative[row] * sets.over(cumulated, row);
    }

    /** For a row with a tied event. */
    double spared(int row) {
      return relative[row] * status[row] * spared[ties.ofSlot[sets.joins[row]]];
    }

    double[] ofAll(double[] totals) {
      for (int row = 0; row < totals.length; row++) {
        totals[row] = untied(row);
      }
      for (int row : ties.rows) {
        totals[row] -= spared(row);
      }
      return totals;
    }
  }

  /**
   * {@link Means#met} for each regressor. Rows meet their slots in no order, so a slot's values lie side by side: one
   * regressor's reads then bring the next one's into the cache.
   */
  private final class Met {
    /** Regressors to an array, which keeps its length within an int's. */
    private static final int SIDE_BY_SIDE = 16;

    private final double[][] bySlot = new double[rows.width()][];
    private final int[] strides = new int[rows.width()];
    private final double[][] spared = new double[rows.width()][];

    Met() {
      for (int first = 1; first < rows.width(); first += SIDE_BY_SIDE) {
        int end = Math.min(rows.width(), first + SIDE_BY_SIDE);
        Arrays.fill(strides, first, end, end - first);
        Arrays.fill(bySlot, first, end, new double[Math.multiplyExact(sets.slots, strides[first])]);
      }
      double[][] scratch = new double[threads][];
      Workers.forEach(rows.width() - 1, threads, (j, worker) -> {
        scratch[worker] = scratch[worker] == null ? buffers.zeros(sets.slots) : scratch[worker];
        Exposure exposure = means(j + 1).met(scratch[worker]);
        spared[j + 1] = exposure.spared;
        for (int slot = 0; slot < sets.slots; slot++) {
          bySlot[j + 1][place(j + 1, slot)] = exposure.cumulated[slot];
        }
      });
    }

    /** As {@link Exposure#untied}. */
    double untied(int column, int row) {
      double[] values = bySlot[column];
      double total = values[place(column, sets.joins[row])];
      return relative[row] * (sets.leaves == null ? total : total - values[place(column, sets.leaves[row])]);
    }

    /** As {@link Exposure#spared}. */
    double spared(int column, int row) {
      return relative[row] * status[row] * spared[column][ties.ofSlot[sets.joins[row]]];
    }

    private int place(int column, int slot) {
      return slot * strides[column] + ((column - 1) & (SIDE_BY_SIDE - 1));
    }
  }

  /** One regressor's weighted totals, over the whole set's risk: in each risk set, and among each set's tied events. */
  private final class Means {
    private final double[] ofSets;
    private final double[] ofTies;
    /** Its score, which the same pass gives. */
    private final double score;

    Means(int column) {
      double[] changes = buffers.zeros(sets.slots);
      double[] block = new double[Blocks.rowsPerBlock(1)];
      double total = 0;
      for (int from = 0; from < status.length; from += block.length) {
        int count = Math.min(block.length, status.length - from);
        rows.readColumn(column, from, count, block);
        total += scoreAndWeigh(block, from, count);
        sets.enter(block, from, count, changes);
      }
      score = total;
      ofSets = Dense.multiply(sets.runningTotals(changes), hazards.inverseRisk);
      ofTies = hazards.tiedShares(Dense.multiply(tiedRows.column(column), tiedRisks));
    }

    /** Copies some slots' means over their steps, as the information weights them. */
    void readCentres(int from, int count, double[] into) {
      for (int i = 0; i < count; i++) {
        into[i] = combined(from + i, hazards.uu, hazards.fuu, hazards.uu);
      }
    }

    /** A slot's mean over its steps. */
    double atEvents(int slot) {
      return combined(slot, hazards.u, hazards.fu, hazards.events);
    }

    /** For each row, its expected events times the mean of the sets in which it expected them. */
    Exposure met(double[] centres) {
      double[] spared = new double[ofTies.length];
      Arrays.setAll(spared, t -> hazards.fuu[t] * ofSets[ties.slots[t]] - hazards.ffuu[t] * ofTies[t]);
      readCentres(0, sets.slots, centres);
      return new Exposure(Dense.multiply(Dense.multiply(centres, hazards.uu), hazards.inverseRisk), spared);
    }

    /** Returns a block's part of the score, and multiplies its values by their risks. */
    private double scoreAndWeigh(double[] values, int from, int count) {
      double total = 0;
      for (int i = 0; i < count; i++) {
        total += values[i] * (weights[from + i] * (status[from + i] - expected[from + i]));
        values[i] *= relative[from + i] * weights[from + i];
      }
      return total;
    }

    private double combined(int slot, double[] onSet, double[] onTie, double[] divisor) {
      int tie = ties.ofSlot[slot];
      return tie < 0 ? ofSets[slot] : (onSet[slot] * ofSets[slot] - onTie[tie] * ofTies[tie]) / divisor[slot];
    }
  }
}

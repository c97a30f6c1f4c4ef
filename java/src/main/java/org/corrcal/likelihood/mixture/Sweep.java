package org.corrcal.likelihood.mixture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.corrcal.likelihood.mixture.Part.Block;
import org.corrcal.likelihood.mixture.Part.Entry;
import org.corrcal.likelihood.mixture.Part.Slot;

/**
 * One thread's work on the blocks of one part. Every inner loop runs over the people of a block.
 *
 * <p>By Louis's identity, a person's score is the posterior mean of the score at a node, and their Hessian is the
 * posterior mean of the Hessian at a node plus the posterior covariance of that score.
 */
final class Sweep {
  /** In place of the first coefficient by which to differentiate. */
  static final int NOTHING = Integer.MAX_VALUE;
  static final int ONLY_HAZARD = NOTHING - 1;

  private final Part part;
  private final Cell[] cells;
  private final List<Channel> channels = new ArrayList<>();
  private final double[][] slotValues;
  private final boolean multiplies;
  private final double[] constant;
  /** Where a passive factor puts its density. */
  private final double[] unused;
  private final double[] work;
  private final double[] other;
  private final double[][] means;
  private final double[][] gathered;
  private final double[] products;
  private final Sheet posterior = new Sheet();
  private final Sheet multiplier = new Sheet();
  private final Sheet scored = new Sheet();
  private final Sheet paired = new Sheet();
  private final Sheet[][] seconds;
  private double[] factors = new double[0];
  private Block block;
  private int size;
  private int count;

  Sweep(Part part) {
    this.part = part;
    slotValues = new double[part.slots.size()][part.width];
    means = new double[part.free.length][part.width];
    products = new double[part.slots.stream().mapToInt(slot -> slot.terms.size()).max().orElse(0)];
    gathered = new double[products.length][];
    constant = new double[part.width];
    unused = new double[part.width];
    work = new double[part.width];
    other = new double[part.width];
    multiplies = Arrays.stream(part.factors).anyMatch(Factor::multiplies);
    cells = new Cell[part.factors.length];
    seconds = new Sheet[cells.length][];
    for (int f = 0; f < cells.length; f++) {
      cells[f] = new Cell(part.dataColumns[f].length, part.width);
      cells[f].constant = part.factors[f].passive ? unused : constant;
      seconds[f] = new Sheet[] {new Sheet(), new Sheet(), new Sheet()};
      for (int p = 0; p < part.factors[f].predictors.length; p++) {
        channels.add(new Channel(f, p));
      }
    }
  }

  /**
   * Finds the block's posterior weights, and returns its weighted log likelihood.
   *
   * @param first derivatives are wanted by the coefficients from this one on, and by any cumulative hazard
   */
  double weigh(Block next, double[] coefficients, double[] hazards, int first) {
    block = next;
    size = block.people.length;
    count = block.window.length;
    factors = factors.length < count ? new double[count] : factors;
    fillSlots(coefficients, hazards);
    Arrays.fill(constant, 0);
    for (Channel channel : channels) {
      channel.wanted = channel.lastCoefficient >= first;
      cells[channel.factor].wanted[channel.predictor] = channel.wanted && !channel.linear;
      channel.evaluate(0);
    }
    for (int f = 0; f < cells.length; f++) {
      cells[f].size = size;
      for (int j = 0; j < cells[f].data.length; j++) {
        cells[f].data[j] = block.columns[part.dataColumns[f][j]];
      }
      part.factors[f].prepare(cells[f]);
    }
    for (int k = 0; k < count; k++) {
      weighNode(k);
    }
    return normalise();
  }

  private void fillSlots(double[] coefficients, double[] hazards) {
    for (int s = 0; s < slotValues.length; s++) {
      Arrays.fill(slotValues[s], 0);
      for (Entry term : part.slots.get(s).terms) {
        if (term.coefficient == Predictor.HAZARD) {
          for (int i = 0; i < size; i++) {
            slotValues[s][i] = hazards[block.people[i]];
          }
        } else {
          double value = term.scale * (term.coefficient == Predictor.FIXED ? 1 : coefficients[term.coefficient]);
          Vectors.addMultiple(value, block.columns[term.column], slotValues[s], size);
        }
      }
    }
  }

  private void weighNode(int k) {
    double[] logWeight = posterior.row(k);
    double[] weight = multiplies ? multiplier.row(k) : null;
    Arrays.fill(logWeight, part.nodes.logWeights[block.window[k]]);
    if (multiplies) {
      Arrays.fill(weight, 1);
    }
    for (Channel channel : channels) {
      Cell cell = cells[channel.factor];
      if (channel.varies) {
        channel.evaluate(block.window[k]);
      }
      if (cell.wanted[channel.predictor]) {
        cell.first[channel.predictor] = channel.first.row(k);
        cell.second[2 * channel.predictor] = seconds[channel.factor][2 * channel.predictor].row(k);
        cell.second[1] = seconds[channel.factor][1].row(k);
      }
    }
    for (int f = 0; f < cells.length; f++) {
      boolean passive = part.factors[f].passive;
      if (passive) {
        Arrays.fill(unused, 0);
      }
      cells[f].logWeight = passive ? unused : logWeight;
      cells[f].weight = passive ? unused : weight;
      part.factors[f].weigh(cells[f]);
    }
  }

  private double normalise() {
    double[][] rows = posterior.rows;
    double[] largest = work;
    double[] total = other;
    Arrays.fill(largest, Double.NEGATIVE_INFINITY);
    Arrays.fill(total, 0);
    for (int k = 0; k < count; k++) {
      Vectors.raiseTo(rows[k], largest, size);
    }
    for (int k = 0; k < count; k++) {
      Vectors.addMultiple(-1, largest, rows[k], size);
      Vectors.exp(rows[k], size);
      if (multiplies) {
        Vectors.multiply(rows[k], multiplier.rows[k], rows[k], size);
      }
      Vectors.addMultiple(1, rows[k], total, size);
    }
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += block.weights[i] * (constant[i] + largest[i] + Math.log(total[i]));
      total[i] = 1 / total[i];
    }
    for (int k = 0; k < count; k++) {
      Vectors.multiply(rows[k], total, rows[k], size);
    }
    return sum;
  }

  /** After {@link #weigh}: each person's posterior mean of a function of the node. The array is reused. */
  double[] mean(double[] function) {
    sum(function, null, posterior.rows, work);
    return work;
  }

  /** After {@link #weigh} with derivatives: each person's mean of the {@link Expectation}. The array is reused. */
  double[] expectation() {
    Arrays.fill(work, 0);
    for (int k = 0; k < count; k++) {
      Vectors.addProduct(1, posterior.rows[k], channels.get(channels.size() - 1).first.rows[k], work, size);
    }
    return work;
  }

  /** After {@link #weigh}: adds the block's weighted posterior to each node's total. */
  void addMasses(double[] totals) {
    for (int k = 0; k < count; k++) {
      totals[block.window[k]] += Vectors.dot(posterior.rows[k], block.weights, size);
    }
  }

  private void sum(double[] function, double[] times, double[][] rows, double[] out) {
    for (int k = 0; k < count; k++) {
      int node = block.window[k];
      factors[k] = times == null ? function[node] : function[node] * times[node];
    }
    Vectors.combine(factors, rows, count, out, size);
  }

  /** After {@link #weigh} with derivatives: adds to the gradient and the Hessian. */
  void differentiate(double[] gradient, double[][] hessian) {
    if (block.scores == null) {
      block.scores = new double[part.free.length][size];
      block.crossed = new double[part.hazard < 0 ? 0 : part.free.length][size];
    }
    for (int c = 0; c < channels.size(); c++) {
      Channel channel = channels.get(c);
      if (channel.wanted) {
        double[][] weighted = channel.linear ? posterior.rows : scored.product(posterior.rows, channel.first.rows);
        addScores(channel, weighted, gradient);
        for (Channel earlier : channels.subList(0, c + 1)) {
          if (earlier.wanted) {
            addCurvature(channel, earlier, weighted, hessian);
          }
        }
      }
    }
  }

  private void addScores(Channel channel, double[][] weighted, double[] gradient) {
    for (int s = channel.from; s < channel.to; s++) {
      sum(part.free[s].function, null, weighted, means[s]);
      Vectors.multiply(means[s], block.weights, block.scores[s], size);
      for (Entry term : part.free[s].terms) {
        if (term.coefficient >= 0) {
          gradient[term.coefficient] += term.scale * Vectors.dot(block.scores[s], block.columns[term.column], size);
        }
      }
    }
  }

  private void addCurvature(Channel channel, Channel earlier, double[][] weighted, double[][] hessian) {
    boolean covary = !part.factors[earlier.factor].passive || !part.factors[channel.factor].passive;
    if (!covary && earlier.factor != channel.factor) {
      return;
    }
    double[][] rows = !covary ? paired.zeros() : earlier.linear ? weighted
        : paired.product(weighted, earlier.first.rows);
    if (earlier.factor == channel.factor && !channel.linear) {
      double[][] second = seconds[channel.factor][channel.predictor + earlier.predictor].rows;
      for (int k = 0; k < count; k++) {
        Vectors.addProduct(1, posterior.rows[k], second[k], rows[k], size);
      }
    }
    for (int s = channel.from; s < channel.to; s++) {
      for (int t = earlier.from; t < Math.min(earlier.to, s + 1); t++) {
        sum(part.free[s].function, part.free[t].function, rows, work);
        Vectors.addProduct(covary ? -1 : 0, means[s], means[t], work, size);
        Vectors.multiply(work, block.weights, work, size);
        if (s == part.hazard || t == part.hazard) {
          System.arraycopy(work, 0, block.crossed[s + t - part.hazard], 0, size);
        } else {
          spread(part.free[s], part.free[t], hessian);
        }
      }
    }
  }

  /** From the second derivative by two slots, in {@code work}, to that by their coefficients. */
  private void spread(Slot slot, Slot earlier, double[][] hessian) {
    boolean swapped = slot.terms.size() > earlier.terms.size();
    List<Entry> outer = (swapped ? earlier : slot).terms;
    List<Entry> inner = (swapped ? slot : earlier).terms;
    for (int b = 0; b < inner.size(); b++) {
      gathered[b] = block.columns[inner.get(b).column];
    }
    for (int a = 0; a < outer.size(); a++) {
      Entry one = outer.get(a);
      int used = one.coefficient < 0 ? 0 : slot == earlier ? a + 1 : inner.size();
      Vectors.multiply(work, block.columns[one.column], other, size);
      Vectors.dots(other, gathered, used, products, size);
      for (int b = 0; b < used; b++) {
        Entry two = inner.get(b);
        if (two.coefficient >= 0) {
          double value = one.scale * two.scale * products[b];
          hessian[one.coefficient][two.coefficient] += value;
          if (one != two) {
            hessian[two.coefficient][one.coefficient] += value;
          }
        }
      }
    }
  }

  /** One predictor of one factor. Its free slots are those {@code from} to {@code to}. */
  private final class Channel {
    final int factor;
    final int predictor;
    /** Whether the log density is the predictor itself. */
    final boolean linear;
    final boolean varies;
    final Sheet first = new Sheet();
    final int lastCoefficient;
    boolean wanted;
    int from;
    int to;
    private final Slot[] slots;
    private final double[][] rows;
    private final double[] atNode;

    Channel(int factor, int predictor) {
      this.factor = factor;
      this.predictor = predictor;
      linear = part.factors[factor] instanceof TiltFactor;
      slots = part.slots.stream().filter(this::owns).toArray(Slot[]::new);
      rows = Arrays.stream(slots).map(slot -> slotValues[part.slots.indexOf(slot)]).toArray(double[][]::new);
      varies = Arrays.stream(slots).anyMatch(slot -> !slot.constant);
      lastCoefficient = Arrays.stream(slots).flatMap(slot -> slot.terms.stream())
          .mapToInt(term -> term.coefficient == Predictor.HAZARD ? ONLY_HAZARD : term.coefficient).max().orElse(-1);
      atNode = new double[slots.length];
      cells[factor].values[predictor] = new double[part.width];
      for (int s = 0; s < part.free.length; s++) {
        if (owns(part.free[s])) {
          from = to == 0 ? s : from;
          to = s + 1;
        }
      }
    }

    private boolean owns(Slot slot) {
      return slot.factor == factor && slot.predictor == predictor;
    }

    void evaluate(int node) {
      for (int s = 0; s < slots.length; s++) {
        atNode[s] = slots[s].function[node];
      }
      Vectors.combine(atNode, rows, slots.length, cells[factor].values[predictor], size);
    }
  }

  /** An array for each node of a block's window, made when first needed. */
  private final class Sheet {
    double[][] rows = new double[0][];

    double[] row(int k) {
      if (k >= rows.length) {
        int had = rows.length;
        rows = Arrays.copyOf(rows, count);
        for (int added = had; added < count; added++) {
          rows[added] = new double[part.width];
        }
      }
      return rows[k];
    }

    double[][] zeros() {
      for (int k = 0; k < count; k++) {
        Arrays.fill(row(k), 0);
      }
      return rows;
    }

    double[][] product(double[][] a, double[][] b) {
      for (int k = 0; k < count; k++) {
        Vectors.multiply(a[k], b[k], row(k), size);
      }
      return rows;
    }
  }
}

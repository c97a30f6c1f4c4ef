package org.corrcal.likelihood.mixture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.corrcal.core.Progress;
import org.corrcal.core.Workers;

/** A penalised log likelihood: the sum of its parts and, for a Cox model, of the baseline's own term. */
public final class Mixture {
  /** Blocks are dealt into this many piles whatever the number of threads, so sums are always made in one order. */
  private static final int PILES = 32;

  final Parameters parameters;
  final Baseline baseline;
  final double[] weights;
  final int threads;
  final Progress progress;
  /** At the last evaluation. */
  double[] jumps;
  private final List<Part> parts;
  private final List<int[]> blocks = new ArrayList<>();
  private final Sweep[][] sweeps;

  /** {@code baseline} may be null. {@code weights} has an element for every person. */
  public Mixture(List<Part> parts, Parameters parameters, Baseline baseline, double[] weights, int threads,
      Progress progress) {
    this.parts = List.copyOf(parts);
    this.parameters = parameters;
    this.baseline = baseline;
    this.weights = weights;
    this.threads = Math.min(threads, PILES);
    this.progress = progress;
    sweeps = new Sweep[this.threads][parts.size()];
    for (int p = 0; p < parts.size(); p++) {
      for (int b = 0; b < parts.get(p).blocks.length; b++) {
        blocks.add(new int[] {p, b});
        if (parts.get(p).hazard >= 0) {
          baseline.locate(parts.get(p).blocks[b]);
        }
      }
    }
  }

  /** Whether the value says nothing of how near the equations are to being solved. */
  boolean hasPassiveFactor() {
    return parts.stream().flatMap(part -> Arrays.stream(part.factors)).anyMatch(factor -> factor.passive);
  }

  public Baseline baseline() {
    return baseline;
  }

  /**
   * The value at the present parameters, and the derivatives by those from the {@code first} on. Derivatives by the
   * baseline stay with the blocks.
   */
  public Evaluation evaluate(int first) {
    double[] coefficients = parameters.values();
    jumps = baseline == null ? null : baseline.jumps();
    double[] hazards = baseline == null ? null : baseline.accumulate(jumps);
    Evaluation[] piles = new Evaluation[Math.min(PILES, blocks.size())];
    Workers.forEach(piles.length, threads, (index, worker) -> {
      Evaluation pile = new Evaluation(coefficients.length);
      for (int b = index; b < blocks.size(); b += piles.length) {
        progress.checkCancelled();
        Sweep sweep = sweep(b, worker);
        pile.value += sweep.weigh(block(b), coefficients, hazards, first);
        sweep.differentiate(pile.gradient, pile.hessian);
      }
      piles[index] = pile;
    });
    progress.step();
    Evaluation total = new Evaluation(coefficients.length);
    Arrays.stream(piles).forEach(total::add);
    parameters.reduce(total.gradient, total.hessian);
    for (int j = 0; j < Math.min(first, coefficients.length); j++) {
      total.gradient[j] = 0;
      total.hessian[j][j] = 0;
    }
    total.value -= parameters.penalty();
    if (baseline != null) {
      total.value += Vectors.dot(baseline.events, baseline.logJumps, baseline.events.length);
    }
    return total;
  }

  private Part.Block block(int index) {
    return parts.get(blocks.get(index)[0]).filled(blocks.get(index)[1]);
  }

  private Sweep sweep(int index, int worker) {
    int part = blocks.get(index)[0];
    if (sweeps[worker][part] == null) {
      sweeps[worker][part] = new Sweep(parts.get(part));
    }
    return sweeps[worker][part];
  }

  /** An EM step for the baseline alone, which brings it near enough for Newton's method. */
  public void balanceBaseline() {
    evaluate(Sweep.ONLY_HAZARD);
    baseline.balance(Arrays.stream(byHazard(false)).map(score -> -score).toArray());
  }

  /** Each person's weighted first or second derivative by their cumulative hazard, at the last evaluation. */
  double[] byHazard(boolean second) {
    double[] totals = new double[weights.length];
    for (Part part : parts) {
      for (int b = 0; part.hazard >= 0 && b < part.blocks.length; b++) {
        Part.Block block = part.blocks[b];
        block.scatter((second ? block.crossed : block.scores)[part.hazard], totals);
      }
    }
    return totals;
  }

  /** Each person's weighted score in a direction of the free parameters, at the last evaluation. */
  public double[] along(double[] direction) {
    double[] all = parameters.expand(direction);
    double[] totals = new double[weights.length];
    parts.forEach(part -> part.along(all, false, (block, values) -> block.scatter(values, totals)));
    return totals;
  }

  /** The derivative of that, summed over everyone, by each log jump. */
  public double[] crossedAlong(double[] direction) {
    double[] all = parameters.expand(direction);
    double[] cells = baseline.emptyCells();
    parts.stream().filter(part -> part.hazard >= 0)
        .forEach(part -> part.along(all, true, (block, values) -> baseline.addToCells(block, values, cells)));
    double[] sums = baseline.fromCells(cells);
    Vectors.multiply(sums, jumps, sums, sums.length);
    return sums;
  }

  /** For parts that end in an {@link Expectation} and have no baseline: each person's. */
  public double[] expectations() {
    double[] coefficients = parameters.values();
    double[] means = new double[weights.length];
    Workers.forEach(blocks.size(), threads, (b, worker) -> {
      Sweep sweep = sweep(b, worker);
      sweep.weigh(block(b), coefficients, null, 0);
      block(b).scatter(sweep.expectation(), means);
    });
    return means;
  }

  /** For parts with the same nodes and no baseline: each person's posterior mean of each function of the node. */
  public double[][] posteriorMeans(double[][] functions) {
    double[] coefficients = parameters.values();
    double[][] means = new double[functions.length][weights.length];
    Workers.forEach(blocks.size(), threads, (b, worker) -> {
      progress.checkCancelled();
      Sweep sweep = sweep(b, worker);
      sweep.weigh(block(b), coefficients, null, Sweep.NOTHING);
      for (int f = 0; f < functions.length; f++) {
        block(b).scatter(sweep.mean(functions[f]), means[f]);
      }
    });
    return means;
  }

  /** For the same: the weighted sum of everyone's posterior at each of so many nodes. */
  public double[] posteriorMasses(int nodes) {
    double[] coefficients = parameters.values();
    double[][] piles = new double[PILES][nodes];
    Workers.forEach(PILES, threads, (index, worker) -> {
      for (int b = index; b < blocks.size(); b += PILES) {
        progress.checkCancelled();
        Sweep sweep = sweep(b, worker);
        sweep.weigh(block(b), coefficients, null, Sweep.NOTHING);
        sweep.addMasses(piles[index]);
      }
    });
    double[] masses = new double[nodes];
    Arrays.stream(piles).forEach(pile -> Vectors.addMultiple(1, pile, masses, nodes));
    return masses;
  }

  /** The penalised log likelihood, with its derivatives by the free parameters. */
  public static final class Evaluation {
    public final double[] gradient;
    public final double[][] hessian;
    public double value;

    Evaluation(int size) {
      gradient = new double[size];
      hessian = new double[size][size];
    }

    private void add(Evaluation pile) {
      value += pile.value;
      Vectors.addMultiple(1, pile.gradient, gradient, gradient.length);
      for (int j = 0; j < gradient.length; j++) {
        Vectors.addMultiple(1, pile.hessian[j], hessian[j], gradient.length);
      }
    }
  }
}

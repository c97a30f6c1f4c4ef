package org.corrcal.likelihood.mixture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * People who share their nodes and factors, in blocks.
 *
 * <p>The terms of a predictor that share a function of the node form a <i>slot</i>, whose value is one number for each
 * person. Derivatives are summed over nodes by slot, so their cost at a node does not grow with the covariates.
 */
public final class Part {
  private static final int WIDE = 256;
  private static final int NARROW = 128;
  private static final int MANY_NODES = 400;

  final Nodes nodes;
  final Factor[] factors;
  final int width;
  final List<Slot> slots = new ArrayList<>();
  /** The slots that hold a parameter, in the order of their predictors. */
  final Slot[] free;
  final Block[] blocks;
  /** For each factor, where its data are among a block's columns. */
  final int[][] dataColumns;
  /** The place among the free slots of the cumulative hazard, or -1. */
  final int hazard;
  private final List<Column> columns = new ArrayList<>();
  private final Map<Column, Integer> places = new IdentityHashMap<>();
  private final Column weight;

  /** Neighbours in {@code people} share a window of nodes. Negative weights subtract the part. */
  public Part(Nodes nodes, int[] people, Column weight, List<Factor> factors) {
    this.nodes = nodes;
    this.weight = weight;
    this.factors = factors.toArray(new Factor[0]);
    width = nodes.logWeights.length > MANY_NODES ? NARROW : WIDE;
    dataColumns = new int[this.factors.length][];
    for (int f = 0; f < dataColumns.length; f++) {
      dataColumns[f] = Arrays.stream(this.factors[f].data).mapToInt(this::place).toArray();
      for (int p = 0; p < this.factors[f].predictors.length; p++) {
        addSlots(f, p);
      }
    }
    free = slots.stream().filter(Slot::isFree).toArray(Slot[]::new);
    int found = -1;
    for (int s = 0; s < free.length; s++) {
      found = free[s].terms.get(0).coefficient == Predictor.HAZARD ? s : found;
    }
    hazard = found;
    blocks = new Block[(people.length + width - 1) / width];
    Arrays.setAll(blocks, b -> new Block(Arrays.copyOfRange(people, b * width,
        Math.min(people.length, (b + 1) * width))));
  }

  private int place(Column column) {
    return places.computeIfAbsent(column, added -> {
      columns.add(added);
      return columns.size() - 1;
    });
  }

  private void addSlots(int factor, int predictor) {
    Map<Column, Slot> own = new IdentityHashMap<>();
    for (Predictor.Term term : factors[factor].predictors[predictor].terms) {
      boolean folded = nodes == Nodes.OWN && term.ofNode != Column.ONE;
      Column ofPerson = folded ? person -> term.ofNode.at(person) * term.ofPerson.at(person) : term.ofPerson;
      Slot slot = own.computeIfAbsent(folded ? Column.ONE : term.ofNode, ofNode -> {
        slots.add(new Slot(factor, predictor, ofNode, nodes.logWeights.length));
        return slots.get(slots.size() - 1);
      });
      slot.terms.add(new Entry(term.coefficient, place(ofPerson), term.scale));
    }
  }

  /** The block, with its columns gathered. That is left until a thread first works on it. */
  Block filled(int index) {
    Block block = blocks[index];
    if (block.columns == null) {
      block.columns = columns.stream().map(block::gather).toArray(double[][]::new);
      block.weights = block.gather(weight);
      block.window = nodes.window.apply(block.people);
    }
    return block;
  }

  /**
   * Gives the sink, block by block, each person's weighted score in a direction of the coefficients or, if
   * {@code crossed}, its derivative by their cumulative hazard.
   */
  void along(double[] direction, boolean crossed, BiConsumer<Block, double[]> sink) {
    double[] sum = new double[width];
    for (Block block : blocks) {
      int n = block.people.length;
      boolean any = false;
      Arrays.fill(sum, 0);
      for (int s = 0; s < free.length; s++) {
        for (Entry term : free[s].terms) {
          if (term.coefficient >= 0 && direction[term.coefficient] != 0) {
            double[] bySlot = (crossed ? block.crossed : block.scores)[s];
            Vectors.addProduct(direction[term.coefficient] * term.scale, block.columns[term.column], bySlot, sum, n);
            any = true;
          }
        }
      }
      if (any) {
        sink.accept(block, sum);
      }
    }
  }

  static final class Slot {
    final int factor;
    final int predictor;
    final boolean constant;
    final double[] function;
    final List<Entry> terms = new ArrayList<>();

    Slot(int factor, int predictor, Column ofNode, int nodes) {
      this.factor = factor;
      this.predictor = predictor;
      constant = ofNode == Column.ONE;
      function = new double[nodes];
      Arrays.setAll(function, ofNode::at);
    }

    boolean isFree() {
      return terms.stream().anyMatch(term -> term.coefficient != Predictor.FIXED);
    }
  }

  static final class Entry {
    final int coefficient;
    final int column;
    final double scale;

    Entry(int coefficient, int column, double scale) {
      this.coefficient = coefficient;
      this.column = column;
      this.scale = scale;
    }
  }

  static final class Block {
    final int[] people;
    double[][] columns;
    double[] weights;
    int[] window;
    /** By free slot, from the last evaluation: weighted scores, and their derivatives by the cumulative hazard. */
    double[][] scores;
    double[][] crossed;
    /** The baseline's cells at each person's exit and entry, in the block's order. */
    int[] exits;
    int[] entries;

    Block(int[] people) {
      this.people = people;
    }

    double[] gather(Column column) {
      double[] values = new double[people.length];
      for (int i = 0; i < values.length; i++) {
        values[i] = column.at(people[i]);
      }
      return values;
    }

    void scatter(double[] values, double[] totals) {
      for (int i = 0; i < people.length; i++) {
        totals[people[i]] += values[i];
      }
    }
  }
}

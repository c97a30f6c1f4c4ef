package org.corrcal.moments;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import org.corrcal.rows.Blocks;
import org.corrcal.rows.Layer;
import org.ejml.data.DMatrixRMaj;

/**
 * A few replicates that share one pass over each layer's rows, with the bits that each would get alone. A layer is
 * shared once it has been asked for twice, which leaves out those made for one replicate. For use by one thread.
 */
public final class Batch {
  private static final int MOST_MEMBERS = 8;
  /** Past this many products a pass, reading the rows costs little beside them, and members take much memory. */
  private static final long MOST_PRODUCTS = 1 << 21;

  private final Sampled study;
  private final Set<Layer> seen = Collections.newSetFromMap(new WeakHashMap<>());
  private final List<Moments> members = new ArrayList<>();
  private final Map<Layer, DMatrixRMaj[]> shared = new HashMap<>();

  public Batch(Sampled study) {
    this.study = study;
  }

  /** How many members are worth having. */
  public static int capacity(Sampled study, long columns) {
    long products = study.sampling().people() * columns * columns;
    return (int) Math.max(1, Math.min(MOST_MEMBERS, MOST_PRODUCTS / products));
  }

  /** The moments of a new member. Add all members before using any. */
  public Moments add(double[] multipliers) {
    Moments member = new Moments(study, multipliers, 1, this);
    members.add(member);
    return member;
  }

  /** Makes way for other members. */
  public void clear() {
    members.clear();
    shared.clear();
  }

  DMatrixRMaj sum(Layer layer, Moments member) {
    if (seen.add(layer)) {
      return member.sum(layer);
    }
    return shared.computeIfAbsent(layer, this::sumAll)[members.indexOf(member)];
  }

  private DMatrixRMaj[] sumAll(Layer layer) {
    return Blocks.crossProducts(layer, members, 1);
  }
}

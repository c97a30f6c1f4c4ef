package org.corrcal.cohort;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.corrcal.algebra.Matrix;
import org.corrcal.core.Fault;
import org.corrcal.design.Layout;
import org.corrcal.rows.Layer;
import org.ejml.data.DMatrixRMaj;

/** For each two error-prone columns, the rows in which both were remeasured. Each entry of a covariance has its own. */
public final class Overlaps {
  /** Fewer rows give a covariance with no estimate of its variance. */
  private static final int LEAST = 3;

  private final Layout layout;
  private final Layer[][] layers;
  /** Ones at the entries that each layer supplies. */
  private final Map<Layer, DMatrixRMaj> masks = new LinkedHashMap<>();

  /** {@code rows} gives the layer of two places within {@link Layout#measured}, the lesser first. */
  public Overlaps(Layout layout, BiFunction<Integer, Integer, Layer> rows) {
    this.layout = layout;
    int count = layout.measured.length;
    layers = new Layer[layout.proneCount()][layout.proneCount()];
    for (int k = 0; k < layers.length; k++) {
      for (int j = k; j >= 0; j--) {
        layers[j][k] = rows.apply(j, k);
        if (has(j, k)) {
          DMatrixRMaj mask = masks.computeIfAbsent(layers[j][k], unseen -> new DMatrixRMaj(count, count));
          mask.set(j, k, 1);
          mask.set(k, j, 1);
        }
      }
    }
  }

  public Layer of(int j, int k) {
    return layers[Math.min(j, k)][Math.max(j, k)];
  }

  /** Whether enough rows have both columns. */
  public boolean has(int j, int k) {
    return of(j, k).size() >= LEAST;
  }

  /** Refuses, naming the columns, unless every two were remeasured together. */
  public Overlaps requireAll() {
    for (int k = 0; k < layers.length; k++) {
      for (int j = k; j >= 0; j--) {
        if (!has(j, k)) {
          throw new Fault("method", of(j, k).stage(), new int[] {layout.measured[j], layout.measured[k]},
              "at least " + LEAST + " rows remeasured together (there are " + of(j, k).size() + ")");
        }
      }
    }
    return this;
  }

  /** The overlap with the fewest rows, of those that have enough. */
  public Layer smallest() {
    return masks.keySet().stream().min(Comparator.comparingInt(Layer::size)).orElse(layers[0][0]);
  }

  /**
   * A square matrix over {@link Layout#measured}, each entry taken from what {@code estimate} makes of its own rows. An
   * entry without enough rows is zero, as are an exact outcome's.
   */
  public Matrix assemble(Function<Layer, Matrix> estimate) {
    Matrix whole = Matrix.zeros(layout.measured.length, layout.measured.length);
    for (Map.Entry<Layer, DMatrixRMaj> part : masks.entrySet()) {
      whole = whole.plus(estimate.apply(part.getKey()).timesEach(new Matrix(part.getValue())));
    }
    return whole;
  }
}

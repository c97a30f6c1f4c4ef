package org.corrcal.rows;

/** The weights under which layers are summed. */
public interface RowWeights {
  /** Copies the weights of {@code count} rows, from {@code from} on. */
  void readWeights(Layer layer, int from, int count, double[] into);
}

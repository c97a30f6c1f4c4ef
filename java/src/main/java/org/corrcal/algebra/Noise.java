package org.corrcal.algebra;

import org.ejml.data.DMatrixRMaj;

/**
 * A column of independent disturbances with mean 0 and variance 1, for what the data cannot show. It leaves an estimate
 * as it is, and {@link Derivative#noiseCovariance} gives the variance that it adds.
 */
public final class Noise {
  private Noise() {}

  public static Matrix of(int size) {
    Noise source = new Noise();
    return new Matrix(new DMatrixRMaj(size, 1), (into, left, right, transposed) ->
        into.add(source, transposed ? Dense.times(left, Dense.transpose(right)) : Dense.scale(right.get(0), left)));
  }
}

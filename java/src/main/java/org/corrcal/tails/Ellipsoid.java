package org.corrcal.tails;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Inverses;
import org.corrcal.core.Distributions;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The ellipsoid in which sound records lie. It starts as the sphere that holds most of a normal sample, and is
 * stretched towards each record that it misses, so that one variable's long tail does not excuse another's errors.
 */
final class Ellipsoid {
  private static final double USUAL = 0.99;
  /** A record this little outside is as good as on the surface. */
  private static final double OUTSIDE = 1 + 1e-6;
  /** By dimension. Finding one takes as long as a small fit. */
  private static final Map<Integer, Double> RADII = new ConcurrentHashMap<>();

  private Ellipsoid() {}

  /**
   * The map that takes the ellipsoid to the unit sphere.
   *
   * @param records whitened residuals, an array for each record
   * @param noiseShare the part of their variance that is ordinary error, for which it leaves room besides
   */
  static DMatrixRMaj around(double[][] records, double noiseShare) {
    int size = records[0].length;
    double usual = RADII.computeIfAbsent(size, count -> Math.sqrt(Distributions.chiSquareQuantile(USUAL, count)));
    double margin = Math.sqrt(noiseShare) * usual;
    double[][] outside = Arrays.stream(records).filter(record -> length(record) > usual)
        .map(record -> Dense.scale(1 + margin / length(record), Dense.column(record)).data).toArray(double[][]::new);
    DMatrixRMaj shape = Dense.scale(Math.pow(usual + margin, 2), CommonOps_DDRM.identity(size));
    while (true) {
      DMatrixRMaj map = Dense.transpose(Inverses.ofUpperFactor(shape));
      outside = Arrays.stream(outside).filter(record -> distance(map, record) > OUTSIDE).toArray(double[][]::new);
      if (outside.length == 0) {
        return map;
      }
      double[] farthest = Arrays.stream(outside).max(Comparator.comparingDouble(record -> distance(map, record))).get();
      DMatrixRMaj column = Dense.column(farthest);
      shape = Dense.add(shape, 1 - 1 / distance(map, farthest), Dense.times(column, Dense.transpose(column)));
    }
  }

  private static double distance(DMatrixRMaj map, double[] record) {
    double[] mapped = Dense.times(map, Dense.column(record)).data;
    return Dense.dot(mapped, mapped);
  }

  private static double length(double[] record) {
    return Math.sqrt(Dense.dot(record, record));
  }
}

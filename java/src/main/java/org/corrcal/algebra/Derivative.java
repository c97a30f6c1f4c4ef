package org.corrcal.algebra;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The derivative of a column vector by each variable it was made from, as a short sum of {@link Term}s. That form
 * is what keeps the influence values at d^2 operations a row: the full derivative would need d^3.
 */
public final class Derivative {
  /** A direction is merged into earlier ones only when what is left of it is rounding error. */
  private static final double DEPENDENT = 1e-13;

  private final Map<Object, List<Term>> terms = new HashMap<>();
  /** For each source of noise, the derivative by its entries. */
  private final Map<Noise, DMatrixRMaj> byNoise = new LinkedHashMap<>();
  private final int size;

  private Derivative(int size) {
    this.size = size;
  }

  public static Derivative of(Matrix column) {
    Derivative derivative = new Derivative(column.rows());
    column.pull(derivative, CommonOps_DDRM.identity(column.rows()), Dense.column(1), false);
    return derivative;
  }

  /** The terms for one variable, with linearly independent right-hand directions; {@code sums} gives the units. */
  public List<Term> terms(Object key, DMatrixRMaj sums) {
    double[] scales = new double[sums.numRows];
    for (int i = 0; i < scales.length; i++) {
      double size = Math.sqrt(sums.get(i, i));
      scales[i] = size > 0 ? size : 1;
    }
    List<double[]> basis = new ArrayList<>();
    List<DMatrixRMaj> lefts = new ArrayList<>();
    for (Term term : terms.getOrDefault(key, List.of())) {
      merge(term, scales, basis, lefts);
    }
    List<Term> merged = new ArrayList<>();
    for (int b = 0; b < basis.size(); b++) {
      double[] direction = basis.get(b);
      for (int i = 0; i < scales.length; i++) {
        direction[i] /= scales[i];
      }
      merged.add(new Term(lefts.get(b), direction));
    }
    return merged;
  }

  /** The variance that every {@link Noise} adds. */
  public DMatrixRMaj noiseCovariance() {
    DMatrixRMaj covariance = new DMatrixRMaj(size, size);
    byNoise.values().forEach(slopes -> CommonOps_DDRM.multAddTransB(slopes, slopes, covariance));
    return covariance;
  }

  void add(Noise source, DMatrixRMaj slopes) {
    byNoise.merge(source, slopes, (sum, more) -> Dense.add(sum, 1, more));
  }

  void add(Object key, Term term) {
    terms.putIfAbsent(key, new ArrayList<>());
    terms.get(key).add(term);
  }

  /** One Gram-Schmidt step, done twice so that the basis stays orthogonal. */
  private static void merge(Term term, double[] scales, List<double[]> basis, List<DMatrixRMaj> lefts) {
    double[] rest = term.right().clone();
    for (int i = 0; i < rest.length; i++) {
      rest[i] *= scales[i];
    }
    double length = Math.sqrt(Dense.dot(rest, rest));
    double[] shares = new double[basis.size()];
    for (int step = 0; step < 2 * shares.length; step++) {
      double[] direction = basis.get(step % shares.length);
      double share = Dense.dot(rest, direction);
      shares[step % shares.length] += share;
      for (int i = 0; i < rest.length; i++) {
        rest[i] -= share * direction[i];
      }
    }
    for (int b = 0; b < shares.length; b++) {
      CommonOps_DDRM.addEquals(lefts.get(b), shares[b], term.left());
    }
    double remainder = Math.sqrt(Dense.dot(rest, rest));
    if (!(remainder <= DEPENDENT * length)) {
      for (int i = 0; i < rest.length; i++) {
        rest[i] /= remainder;
      }
      basis.add(rest);
      lefts.add(Dense.scale(remainder, term.left()));
    }
  }
}

package org.corrcal.adaptive;

import java.util.ArrayList;
import java.util.List;
import org.corrcal.algebra.Dense;
import org.corrcal.algebra.Inverses;
import org.corrcal.algebra.Matrix;
import org.corrcal.algebra.Regression;
import org.corrcal.cohort.Substudy;
import org.corrcal.core.Indices;
import org.corrcal.design.Layout;
import org.corrcal.moments.Moments;
import org.ejml.data.DMatrixRMaj;

/**
 * The regression of the second measures on the whole first measure, when people have only some of them: generalised
 * least squares over the patterns. Separate regressions would be consistent too, but their errors would not cancel in
 * a slope, and could leave it noisier than from the complete rows alone. The working covariance is held fixed in the
 * derivative: it affects precision, not consistency.
 */
final class JointPrediction {
  /** Columns are standardised, so a smaller variance is what rounding leaves of none. */
  private static final double ROUNDING = 1e-12;
  /** Keeps the working covariance away from singular. */
  private static final double SHRINKAGE = 0.99;

  private final Layout layout;
  private final int count;
  private final int width;
  private final List<Substudy> patterns;
  private final List<Matrix> sums = new ArrayList<>();
  /** For each pattern, the inverse of its columns' working covariance, and zero elsewhere. */
  private final List<DMatrixRMaj> precisions = new ArrayList<>();
  private final Matrix information;
  private final Matrix coefficients;

  JointPrediction(Layout layout, List<Substudy> patterns, Moments moments) {
    this.layout = layout;
    this.patterns = patterns;
    count = layout.proneCount();
    width = layout.first.length;
    patterns.forEach(pattern -> sums.add(moments.of(pattern.rows)));
    DMatrixRMaj working = workingCovariance();
    int size = count * width;
    Matrix left = Matrix.zeros(size, size);
    Matrix right = Matrix.zeros(size, 1);
    for (int p = 0; p < patterns.size(); p++) {
      int[] columns = patterns.get(p).columns;
      DMatrixRMaj precision =
          Dense.embed(Inverses.of(Dense.pick(working, columns, columns)), count, count, columns, columns);
      precisions.add(precision);
      Matrix squares = sums.get(p).pick(layout.first, layout.first);
      Matrix products = sums.get(p).pick(layout.first, Indices.pick(layout.second, Indices.range(0, count)))
          .times(new Matrix(precision));
      for (int j : columns) {
        right = right.plus(products.pickColumns(j).embedRows(size, block(j)));
        for (int k : columns) {
          left = left.plus(squares.times(precision.get(j, k)).embed(size, size, block(j), block(k)));
        }
      }
    }
    information = left;
    coefficients = unstack(left.solve(right));
  }

  /** A row for each column of the first measure, and a column for each of {@link Layout#measured}. */
  Matrix coefficients() {
    return coefficients;
  }

  /**
   * The residuals' covariance, for which every two columns must be measured together somewhere.
   *
   * @param allowance the share of what fitting takes from the residuals to put back, times a typical row's weight
   */
  Matrix residualCovariance(double allowance) {
    int size = count * count;
    int[] prone = Indices.range(0, count);
    Matrix residuals = Matrix.selector(Indices.pick(layout.second, prone), sums.get(0).rows())
        .minus(coefficients.pickColumns(prone).transpose().embedColumns(sums.get(0).rows(), layout.first));
    DMatrixRMaj spread = Inverses.of(information.value());
    Matrix left = Matrix.zeros(size, size);
    Matrix right = Matrix.zeros(count, count);
    for (int p = 0; p < patterns.size(); p++) {
      Matrix precision = new Matrix(precisions.get(p));
      Matrix squares = sums.get(p).transformedBy(residuals).plus(lostToFitting(p, spread).times(allowance));
      right = right.plus(precision.times(squares).times(precision));
      left = left.plus(new Matrix(Dense.kronecker(precision.value(), precision.value())).scaledBy(sums.get(p).total()));
    }
    Matrix stacked = Matrix.zeros(size, 1);
    for (int j = 0; j < count; j++) {
      stacked = stacked.plus(right.pickColumns(j).embedRows(size, Indices.range(j * count, (j + 1) * count)));
    }
    return columnsOf(left.solve(stacked), count).embed(layout.measured.length, layout.measured.length, prone, prone);
  }

  /** What a pattern's residual cross-products lose, in expectation, to the coefficients' own error. */
  private Matrix lostToFitting(int pattern, DMatrixRMaj spread) {
    double[] squares = Dense.pick(sums.get(pattern).value(), layout.first, layout.first).data;
    DMatrixRMaj lost = new DMatrixRMaj(count, count);
    for (int j = 0; j < count; j++) {
      for (int k = 0; k < count; k++) {
        lost.set(j, k, Dense.dot(squares, Dense.pick(spread, block(j), block(k)).data));
      }
    }
    return new Matrix(lost);
  }

  /** Variances from each column's own regression, and correlations from the rows that two columns share. */
  private DMatrixRMaj workingCovariance() {
    Matrix residuals = Matrix.zeros(count, sums.get(0).rows());
    double[] deviations = new double[count];
    for (int j = 0; j < count; j++) {
      Regression own = having(j, j).regress(new int[] {layout.second[j]}, layout.first, patterns.get(0).rows.stage());
      residuals = residuals.plus(own.residualMap().embedRows(count, j));
      deviations[j] = Math.sqrt(Math.max(ROUNDING, own.residualCovariance().get(0, 0)));
    }
    DMatrixRMaj covariances = new DMatrixRMaj(count, count);
    DMatrixRMaj variances = new DMatrixRMaj(count, count);
    for (int j = 0; j < count; j++) {
      variances.set(j, j, deviations[j] * deviations[j]);
      for (int k = 0; k < j; k++) {
        covariances.set(j, k, correlation(having(j, k), residuals.pickRows(j, k)) * deviations[j] * deviations[k]);
        covariances.set(k, j, covariances.get(j, k));
      }
    }
    // Correlations from different rows need not agree with each other.
    double factor = 1;
    while (factor > ROUNDING && !Inverses.isPositiveDefinite(Dense.add(variances, factor, covariances))) {
      factor *= SHRINKAGE * SHRINKAGE;
    }
    return Dense.add(variances, factor * SHRINKAGE, covariances);
  }

  private static double correlation(Matrix shared, Matrix residuals) {
    Matrix squares = shared.transformedBy(residuals);
    double least = ROUNDING * Math.max(1, shared.get(0, 0));
    return squares.get(0, 0) > least && squares.get(1, 1) > least
        ? squares.get(0, 1) / Math.sqrt(squares.get(0, 0) * squares.get(1, 1)) : 0;
  }

  /** The cross-products of everyone who has both columns, held fixed. */
  private Matrix having(int j, int k) {
    DMatrixRMaj total = new DMatrixRMaj(sums.get(0).rows(), sums.get(0).rows());
    for (int p = 0; p < patterns.size(); p++) {
      if (patterns.get(p).has(j) && patterns.get(p).has(k)) {
        total = Dense.add(total, 1, sums.get(p).value());
      }
    }
    return new Matrix(total);
  }

  /** An exact outcome predicts itself. */
  private Matrix unstack(Matrix stacked) {
    int measured = layout.measured.length;
    Matrix whole = columnsOf(stacked, width).embedColumns(measured, Indices.range(0, count));
    return layout.outcomeHasError ? whole
        : whole.plus(Matrix.identity(1).embed(width, measured, layout.outcome, layout.measuredOutcome()));
  }

  private Matrix columnsOf(Matrix stacked, int height) {
    Matrix columns = Matrix.zeros(height, count);
    for (int j = 0; j < count; j++) {
      columns = columns.plus(stacked.pickRows(Indices.range(j * height, (j + 1) * height)).embedColumns(count, j));
    }
    return columns;
  }

  private int[] block(int column) {
    return Indices.range(column * width, (column + 1) * width);
  }
}

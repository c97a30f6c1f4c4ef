package org.corrcal.algebra;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.corrcal.core.Fault;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;

class MatrixTest {
  private static final int SIZE = 5;
  private static final int[] FRONT = {0, 2};
  private static final int[] BACK = {4, 1};
  private static final double STEP = 1e-5;
  /** Between them these use every operation, on both sides of a transpose. */
  private static final List<UnaryOperator<Matrix>> EXPRESSIONS = List.of(
      m -> m.pick(FRONT, BACK).times(m.pickRows(BACK)).transpose().times(3).minus(m.pickColumns(FRONT)),
      m -> m.pick(FRONT, FRONT).plus(m.pick(FRONT, BACK).times(0.1)).solve(m.pickRows(BACK)),
      m -> m.pick(BACK, BACK).solve(m.pick(FRONT, BACK)).transpose().embed(SIZE, SIZE, BACK, FRONT).times(m),
      m -> m.pickRows(BACK).over(m.total()).transpose().over(m.entry(3, 3)),
      m -> m.transformedBy(m.pickRows(FRONT).over(m.total())),
      m -> m.entry(1, 1).mapped(Math.sqrt(m.get(1, 1)), 0.5 / Math.sqrt(m.get(1, 1))),
      m -> m.regress(BACK, FRONT, "").coefficients(),
      m -> m.regress(BACK, FRONT, "").residualMap(),
      m -> m.regress(BACK, FRONT, "").residualCovariance());

  @Property(tries = 30, seed = "1")
  void derivativesMatchFiniteDifferences(@ForAll long seed) {
    Random random = new Random(seed);
    DMatrixRMaj rows = normal(40, SIZE, random);
    DMatrixRMaj sums = Dense.times(Dense.transpose(rows), rows);
    DMatrixRMaj row = normal(SIZE, 1, random);
    DMatrixRMaj change = Dense.times(row, Dense.transpose(row));
    for (UnaryOperator<Matrix> expression : EXPRESSIONS) {
      Matrix value = expression.apply(Matrix.variable("sums", sums));
      Matrix mixer = new Matrix(normal(value.columns(), 1, random));
      Matrix above = expression.apply(new Matrix(Dense.add(sums, STEP, change)));
      Matrix below = expression.apply(new Matrix(Dense.add(sums, -STEP, change)));
      DMatrixRMaj analytic = new DMatrixRMaj(value.rows(), 1);
      for (Term term : Derivative.of(value.times(mixer)).terms("sums", sums)) {
        analytic = Dense.add(analytic, Dense.dot(term.right(), row.data), Dense.times(term.left(), row));
      }
      assertArrayEquals(above.minus(below).times(mixer).times(0.5 / STEP).toArray(), analytic.data, 1e-6);
    }
  }

  @Test
  void anInverseDoesNotDependOnUnits() {
    DMatrixRMaj sums = new DMatrixRMaj(new double[][] {{2e24, 1}, {1, 1e-24}});
    for (DMatrixRMaj inverse : List.of(Inverses.ofCrossProducts(sums, new int[] {0, 1}, ""), Inverses.of(sums))) {
      assertArrayEquals(new double[] {1, -1, 2},
          new double[] {inverse.get(0, 0) * 1e24, inverse.get(0, 1), inverse.get(1, 1) / 1e24}, 1e-12);
    }
  }

  @Test
  void collinearityNamesTheDependentColumnAndThenItsPartners() {
    DMatrixRMaj rows = normal(20, SIZE, new Random(1));
    for (int i = 0; i < rows.numRows; i++) {
      rows.set(i, 3, rows.get(i, 0) - 2 * rows.get(i, 2));
    }
    DMatrixRMaj sums = Dense.times(Dense.transpose(rows), rows);
    Fault fault = assertThrows(Fault.class, () -> Inverses.ofCrossProducts(sums, new int[] {0, 1, 2, 3, 4}, "subset"));
    assertArrayEquals(new int[] {3, 0, 2}, fault.columns());
  }

  @Test
  void singularAndIndefiniteMatricesAreRecognised() {
    assertEquals("unidentified", assertThrows(Fault.class, () -> Inverses.of(new DMatrixRMaj(2, 2))).code());
    assertTrue(Inverses.isPositiveDefinite(new DMatrixRMaj(new double[][] {{1, 0.9}, {0.9, 1}})));
    assertFalse(Inverses.isPositiveDefinite(new DMatrixRMaj(new double[][] {{1, 1.1}, {1.1, 1}})));
    assertFalse(Inverses.isPositiveDefinite(Dense.column(-1)));
  }

  private static DMatrixRMaj normal(int rows, int columns, Random random) {
    return DMatrixRMaj.wrap(rows, columns, DoubleStream.generate(random::nextGaussian).limit(rows * columns).toArray());
  }
}

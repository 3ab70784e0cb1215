package org.flexhedra.solver.ojalgo;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.solver.Program;
import org.ojalgo.matrix.decomposition.Cholesky;
import org.ojalgo.matrix.store.R064Store;

/**
 * The matrix of a Newton step: the curvature, plus each side's weight times its factors' outer
 * product.
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record NewtonMatrix(Program program, List<Side> sides, double[] weights, double costUnit) {
  /** Keeps the matrix definite where sides repeat or curvature lacks. It moves no optimum. */
  static final double DAMPING = 1e-6;

  // Below this the whole matrix is quick to factor, and more accurate.
  private static final int MANY_VARIABLES = 300;

  /** The move for a right-hand side, unless rounding has left the matrix indefinite. */
  Optional<double[]> solve(double[] descent) {
    int[] rows = IntStream.range(0, sides.size()).filter(at -> sides.get(at).row >= 0).toArray();
    boolean hasFewRows =
        descent.length > MANY_VARIABLES && rows.length > 0 && 2 * rows.length < descent.length;
    return hasFewRows
            && program.products().stream().allMatch(product -> product.first() == product.second())
        ? throughRows(descent, rows).or(() -> whole(descent))
        : whole(descent);
  }

  private Optional<double[]> whole(double[] descent) {
    R064Store matrix = R064Store.FACTORY.make(descent.length, descent.length);
    matrix.fillDiagonal(DAMPING);
    for (Program.Product product : program.products()) {
      matrix.add(product.first(), product.second(), product.factor() / costUnit);
      matrix.add(product.second(), product.first(), product.factor() / costUnit);
    }
    for (int index = 0; index < sides.size(); index++) {
      Side side = sides.get(index);
      for (int term = 0; term < side.variables.length; term++) {
        for (int other = 0; other < side.variables.length; other++) {
          matrix.add(
              side.variables[other],
              side.variables[term],
              weights[index] * side.factors[term] * side.factors[other]);
        }
      }
    }
    return solved(matrix, descent);
  }

  /**
   * Without the rows the matrix is diagonal, so Woodbury's identity leaves a system with one
   * unknown for each row.
   */
  private Optional<double[]> throughRows(double[] descent, int[] rows) {
    double[] diagonal = Vectors.filled(descent.length, DAMPING);
    program
        .products()
        .forEach(square -> diagonal[square.first()] += 2 * square.factor() / costUnit);
    IntStream.range(0, sides.size())
        .filter(at -> sides.get(at).row < 0)
        .forEach(at -> diagonal[sides.get(at).variables[0]] += weights[at]);
    R064Store matrix = R064Store.FACTORY.make(rows.length, rows.length);
    for (int one = 0; one < rows.length; one++) {
      double[] column = new double[descent.length];
      addRow(column, sides.get(rows[one]), 1, diagonal);
      for (int other = 0; other < rows.length; other++) {
        matrix.set(other, one, sides.get(rows[other]).sum(column));
      }
      matrix.add(one, one, 1 / weights[rows[one]]);
    }
    double[] move =
        IntStream.range(0, descent.length).mapToDouble(at -> descent[at] / diagonal[at]).toArray();
    return solved(matrix, Arrays.stream(rows).mapToDouble(at -> sides.get(at).sum(move)).toArray())
        .map(
            pulls -> {
              IntStream.range(0, rows.length)
                  .forEach(row -> addRow(move, sides.get(rows[row]), -pulls[row], diagonal));
              return move;
            });
  }

  private static void addRow(double[] sum, Side side, double times, double[] diagonal) {
    for (int term = 0; term < side.variables.length; term++) {
      sum[side.variables[term]] += times * side.factors[term] / diagonal[side.variables[term]];
    }
  }

  private static Optional<double[]> solved(R064Store matrix, double[] right) {
    Cholesky<Double> factors = Cholesky.R064.make(matrix);
    return factors.decompose(matrix)
        ? Optional.of(factors.getSolution(R064Store.FACTORY.column(right)).toRawCopy1D())
        : Optional.empty();
  }
}

package org.flexhedra.solver.ojalgo;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.solver.Program;

/**
 * One bound of a row or a variable, as ojAlgo takes it: a sum that equals the bound or is at most
 * it, scaled to a largest factor of 1.
 */
final class Side {
  /** The row that it came from, or -1 for a variable's bound. */
  final int row;

  final double scale;
  final boolean isEquality;
  final int[] variables;
  final double[] factors;
  final double bound;

  private Side(
      int row, int[] variables, double[] factors, double scale, double bound, boolean isEquality) {
    this.row = row;
    this.variables = variables;
    this.factors = Vectors.scaled(factors, scale);
    this.scale = scale;
    this.bound = scale * bound;
    this.isEquality = isEquality;
  }

  /** The finite sides of a program's rows. */
  static List<Side> ofRows(Program program) {
    List<Side> sides = new ArrayList<>();
    for (int index = 0; index < program.rows().size(); index++) {
      Program.Row row = program.rows().get(index);
      int[] variables = IntStream.range(0, row.terms()).map(row::variable).toArray();
      double[] factors = IntStream.range(0, row.terms()).mapToDouble(row::factor).toArray();
      add(sides, index, variables, factors, 1 / row.scale(), row.lower(), row.upper());
    }
    return sides;
  }

  /** The finite sides of a program's rows and variables. */
  static List<Side> ofAll(Program program) {
    List<Side> sides = ofRows(program);
    for (int variable = 0; variable < program.variables(); variable++) {
      add(
          sides,
          -1,
          new int[] {variable},
          new double[] {1},
          1,
          program.lower(variable),
          program.upper(variable));
    }
    return sides;
  }

  private static void add(
      List<Side> sides,
      int row,
      int[] variables,
      double[] factors,
      double scale,
      double lower,
      double upper) {
    if (Double.isFinite(upper)) {
      sides.add(new Side(row, variables, factors, scale, upper, lower == upper));
    }
    if (Double.isFinite(lower) && lower < upper) {
      sides.add(new Side(row, variables, factors, -scale, lower, false));
    }
  }

  double slack(double[] values) {
    return bound - sum(values);
  }

  double sum(double[] values) {
    return Vectors.dot(factors, Vectors.at(values, variables));
  }
}

package org.flexhedra.solver.ojalgo;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.domain.solver.Program;
import org.ojalgo.optimisation.GenericSolver;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.structure.Access1D;
import org.ojalgo.structure.Mutate2D;

/** Sides in the order in which one of ojAlgo's solvers lists their duals. */
final class Sides {
  final List<Side> all;
  private final Program program;

  Sides(Program program, List<Side> sides, boolean equalitiesFirst) {
    this.program = program;
    all =
        sides.stream()
            .sorted(Comparator.comparing(side -> side.isEquality != equalitiesFirst))
            .toList();
  }

  void addTo(GenericSolver.Builder<?, ?> builder) {
    add(true, builder::equalities);
    add(false, builder::inequalities);
  }

  private void add(boolean equalities, Function<double[], Mutate2D> newRows) {
    List<Side> sides = all.stream().filter(side -> side.isEquality == equalities).toList();
    if (sides.isEmpty()) {
      return;
    }
    Mutate2D matrix = newRows.apply(sides.stream().mapToDouble(side -> side.bound).toArray());
    for (int index = 0; index < sides.size(); index++) {
      Side side = sides.get(index);
      for (int term = 0; term < side.variables.length; term++) {
        matrix.set(index, side.variables[term], side.factors[term]);
      }
    }
  }

  Point pointOf(Optimisation.Result result) {
    double[] values =
        IntStream.range(0, program.variables()).mapToDouble(result::doubleValue).toArray();
    double[] duals = new double[all.size()];
    result
        .getDualSolution()
        .ifPresent(
            source -> {
              Access1D<?> found = source.get();
              Arrays.setAll(duals, found::doubleValue);
            });
    return new Point(values, duals);
  }

  /** An optimum in the program's terms, where its costs were divided by {@code costUnit}. */
  Answer optimum(Point point, double costUnit) {
    double[] duals = new double[program.rows().size()];
    for (int index = 0; index < all.size(); index++) {
      Side side = all.get(index);
      if (side.row >= 0) {
        duals[side.row] += point.duals[index] * side.scale * costUnit;
      }
    }
    return Answer.of(Answer.Status.OPTIMAL, point.values, duals);
  }

  /** A value for each variable, and a dual for each side. */
  static final class Point {
    final double[] values;
    final double[] duals;

    Point(double[] values, double[] duals) {
      this.values = values;
      this.duals = duals;
    }
  }
}

package org.flexhedra.solver.ojalgo;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.domain.solver.Program;

/**
 * Solves a quadratic program along the central path, and sharpens the answer with the simplex.
 * ojAlgo's active-set solver is no use here: it calls wrong answers optimal where some variables
 * have no curvature. Its ADMM is experimental, and stalls.
 */
final class Quadratic {
  private static final double WANTED_ERROR = 1e-10;
  private static final double MOST_ERROR = 1e-8;

  private Quadratic() {}

  static Answer solve(Program program, Budget budget) {
    double costUnit =
        DoubleStream.concat(
                IntStream.range(0, program.variables()).mapToDouble(program::cost),
                program.products().stream().mapToDouble(Program.Product::factor))
            .map(Math::abs)
            .max()
            .orElseThrow();
    Sides sides = new Sides(program, Side.ofAll(program), true);
    Conditions conditions = new Conditions(program, sides.all, costUnit);

    Sides.Point near = new CentralPath(program, sides.all, costUnit).follow(WANTED_ERROR, budget);
    Sides.Point point = sharpened(near, conditions, budget);
    if (conditions.error(point) <= MOST_ERROR) {
      return sides.optimum(point, costUnit);
    }
    if (!budget.isSpent()
        && Simplex.solve(program, new double[program.variables()], budget).status()
            == Answer.Status.INFEASIBLE) {
      return Answer.of(Answer.Status.INFEASIBLE);
    }
    // The simplex takes a slight slope for none, so the costs are magnified.
    Conditions magnified = new Conditions(program, sides.all, costUnit / 30);
    return Answer.of(
        !budget.isSpent() && magnified.cannotHold(budget)
            ? Answer.Status.UNBOUNDED
            : Answer.Status.NUMERICAL_TROUBLE);
  }

  private static Sides.Point sharpened(Sides.Point point, Conditions conditions, Budget budget) {
    double error = conditions.error(point);
    if (error <= WANTED_ERROR || Double.isInfinite(error) || budget.isSpent()) {
      return point;
    }
    return conditions
        .polish(point, budget)
        .filter(sharp -> conditions.error(sharp) < error)
        .orElse(point);
  }
}

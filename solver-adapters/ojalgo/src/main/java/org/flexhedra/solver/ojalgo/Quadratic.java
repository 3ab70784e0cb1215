package org.flexhedra.solver.ojalgo;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.domain.solver.Program;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.convex.ConvexSolver;

/**
 * Solves a quadratic program with ojAlgo's ADMM, or along the central path where that fails, and
 * sharpens the answer with the simplex. ojAlgo's active-set solver is no use here: it calls wrong
 * answers optimal where some variables have no curvature.
 */
final class Quadratic {
  private static final double WANTED_ERROR = 1e-10;
  private static final double MOST_ERROR = 1e-8;
  private static final int MOST_ROUNDS = 8;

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
    ConvexSolver solver = build(program, sides, costUnit, budget);
    Optimisation.Result result = null;
    for (int round = 0; round < MOST_ROUNDS && !budget.isSpent(); round++) {
      // ADMM stops after a fixed number of iterations, so each round goes on from the last.
      result = solver.solve(result == null ? null : result.withState(Optimisation.State.FEASIBLE));
      Sides.Point point = sharpened(sides.pointOf(result), conditions, budget);
      if (conditions.error(point) <= MOST_ERROR) {
        return sides.optimum(point, costUnit);
      }
      if (round == 0
          && Simplex.solve(program, new double[program.variables()], budget).status()
              == Answer.Status.INFEASIBLE) {
        return Answer.of(Answer.Status.INFEASIBLE);
      }
      if (result.getState().isFailure() || Double.isInfinite(conditions.error(point))) {
        break;
      }
    }
    // ADMM can stall, and gives only NaN when its iterations end short of an error of 1e-4.
    Sides.Point near = new CentralPath(program, sides.all, costUnit).follow(WANTED_ERROR, budget);
    Sides.Point point = sharpened(near, conditions, budget);
    if (conditions.error(point) <= MOST_ERROR) {
      return sides.optimum(point, costUnit);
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

  private static ConvexSolver build(Program program, Sides sides, double costUnit, Budget budget) {
    ConvexSolver.Builder builder = ConvexSolver.newBuilder(program.variables());
    for (int variable = 0; variable < program.variables(); variable++) {
      builder.objective(variable, -program.cost(variable) / costUnit);
    }
    for (Program.Product product : program.products()) {
      builder
          .getObjective()
          .quadratic()
          .add(product.first(), product.second(), product.factor() / costUnit);
      builder
          .getObjective()
          .quadratic()
          .add(product.second(), product.first(), product.factor() / costUnit);
    }
    sides.addTo(builder);
    Optimisation.Options options = budget.options();
    options.experimental = true; // Selects ADMM.
    return builder.build(options);
  }
}

package org.flexhedra.solver.ojalgo;

import java.util.Arrays;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.domain.solver.Program;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.linear.LinearSolver;

/** Solves a program's linear part. */
final class Simplex {
  // ojAlgo takes a reduced cost below 1e-7 for none, so large costs give the finer optimum.
  private static final double LARGEST_COST = 1e3;

  private Simplex() {}

  static Answer solve(Program program, Budget budget) {
    double[] costs = new double[program.variables()];
    Arrays.setAll(costs, program::cost);
    return solve(program, costs, budget);
  }

  static Answer solve(Program program, double[] costs, Budget budget) {
    Sides sides = new Sides(program, Side.ofRows(program), false);
    if (costs.length == 0 || sides.all.isEmpty()) {
      return byBoundsAlone(program, costs);
    }
    double largest = Vectors.maxAbs(costs);
    double costUnit = largest > 0 ? largest / LARGEST_COST : 1;
    LinearSolver.Builder builder = LinearSolver.newBuilder(Vectors.scaled(costs, 1 / costUnit));
    for (int variable = 0; variable < costs.length; variable++) {
      builder.range(variable, program.lower(variable), program.upper(variable));
    }
    sides.addTo(builder);
    Optimisation.Result result = builder.build(budget.options()).solve();
    return switch (result.getState()) {
      case OPTIMAL, DISTINCT -> sides.optimum(sides.pointOf(result), costUnit);
      case INFEASIBLE -> Answer.of(Answer.Status.INFEASIBLE);
      case UNBOUNDED -> Answer.of(Answer.Status.UNBOUNDED);
      default -> Answer.of(Answer.Status.NUMERICAL_TROUBLE);
    };
  }

  /** ojAlgo takes no program without rows or variables. */
  private static Answer byBoundsAlone(Program program, double[] costs) {
    double[] values = new double[costs.length];
    for (int variable = 0; variable < costs.length; variable++) {
      double wanted = costs[variable] == 0 ? 0 : -costs[variable] * Double.POSITIVE_INFINITY;
      values[variable] =
          Math.max(program.lower(variable), Math.min(program.upper(variable), wanted));
      if (Double.isInfinite(values[variable])) {
        return Answer.of(Answer.Status.UNBOUNDED);
      }
    }
    return Answer.of(
        program.violation(values) > 0 ? Answer.Status.INFEASIBLE : Answer.Status.OPTIMAL,
        values,
        new double[program.rows().size()]);
  }
}

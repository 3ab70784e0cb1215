package org.flexhedra.solver.ojalgo;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.domain.solver.Program;

/** The conditions for an optimum of a quadratic program, whose costs are divided by a unit. */
final class Conditions {
  private static final double NEAR = 1e-3;

  private final Program program;
  private final List<Side> sides;
  private final double costUnit;

  Conditions(Program program, List<Side> sides, double costUnit) {
    this.program = program;
    this.sides = sides;
    this.costUnit = costUnit;
  }

  double[] gradient(double[] values) {
    double[] gradient = new double[program.variables()];
    Arrays.setAll(gradient, variable -> program.cost(variable) / costUnit);
    for (Program.Product product : program.products()) {
      gradient[product.first()] += product.factor() / costUnit * values[product.second()];
      gradient[product.second()] += product.factor() / costUnit * values[product.first()];
    }
    return gradient;
  }

  /** The most by which a point misses any of them; infinite for NaN. */
  double error(Sides.Point point) {
    double[] gradient = gradient(point.values);
    double size = Math.max(1, Vectors.maxAbs(gradient));
    double error = program.violation(point.values);
    for (int index = 0; index < sides.size(); index++) {
      Side side = sides.get(index);
      double dual = side.isEquality ? point.duals[index] : Math.max(0, point.duals[index]);
      error =
          Math.max(
              error,
              Math.min(
                  Math.abs(dual) / size,
                  side.slack(point.values) / Math.max(1, Math.abs(side.bound))));
      for (int term = 0; term < side.variables.length; term++) {
        gradient[side.variables[term]] += dual * side.factors[term];
      }
    }
    error = Math.max(error, Vectors.maxAbs(gradient) / size);
    return Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
  }

  /**
   * Sharpens a point that is near an optimum. All conditions are linear but one: that no side has
   * both a slack and a dual. The simplex keeps the others, and on each side minimises whichever of
   * the two the point has less of.
   */
  Optional<Sides.Point> polish(Sides.Point near, Budget budget) {
    double[] costs = new double[program.variables()];
    double[] dualCosts = new double[sides.size()];
    for (int index = 0; index < sides.size(); index++) {
      Side side = sides.get(index);
      double slack = side.isEquality ? 0 : Math.max(0, side.slack(near.values));
      double dual = side.isEquality ? 0 : Math.max(0, near.duals[index]);
      double tightness = dual + slack > 0 ? dual / (dual + slack) : 1;
      dualCosts[index] =
          slack > NEAR && dual < NEAR * slack ? Double.POSITIVE_INFINITY : 1 - tightness;
      for (int term = 0; term < side.variables.length && !side.isEquality; term++) {
        costs[side.variables[term]] -= tightness * side.factors[term];
      }
    }
    Answer answer = Simplex.solve(linear(costs, dualCosts), budget);
    if (answer.status() != Answer.Status.OPTIMAL) {
      return Optional.empty();
    }
    double[] found = answer.values();
    double[] duals = new double[sides.size()];
    for (int index = 0, next = costs.length; index < duals.length; index++) {
      duals[index] = Double.isFinite(dualCosts[index]) ? found[next++] : 0;
    }
    return Optional.of(new Sides.Point(Arrays.copyOf(found, costs.length), duals));
  }

  /** Whether no duals balance the gradient at any feasible point, so that there is no optimum. */
  boolean cannotHold(Budget budget) {
    return Simplex.solve(linear(new double[program.variables()], new double[sides.size()]), budget)
            .status()
        == Answer.Status.INFEASIBLE;
  }

  /** The linear conditions, in the variables and then the duals whose cost is finite. */
  private Program linear(double[] costs, double[] dualCosts) {
    Program.Builder linear = Program.builder();
    List<Map<Integer, Double>> gradient = new ArrayList<>();
    for (int variable = 0; variable < costs.length; variable++) {
      linear.variable(program.lower(variable), program.upper(variable), costs[variable]);
      gradient.add(new TreeMap<>());
    }
    for (Program.Product product : program.products()) {
      gradient
          .get(product.first())
          .merge(product.second(), product.factor() / costUnit, Double::sum);
      gradient
          .get(product.second())
          .merge(product.first(), product.factor() / costUnit, Double::sum);
    }
    for (int index = 0; index < sides.size(); index++) {
      Side side = sides.get(index);
      if (side.row >= 0) {
        linear.row(
            side.isEquality ? side.bound : Double.NEGATIVE_INFINITY,
            side.bound,
            side.variables,
            side.factors);
      }
      if (Double.isFinite(dualCosts[index])) {
        int dual =
            linear.variable(
                side.isEquality ? Double.NEGATIVE_INFINITY : 0,
                Double.POSITIVE_INFINITY,
                dualCosts[index]);
        for (int term = 0; term < side.variables.length; term++) {
          gradient.get(side.variables[term]).put(dual, side.factors[term]);
        }
      }
    }
    for (int variable = 0; variable < costs.length; variable++) {
      Map<Integer, Double> terms = gradient.get(variable);
      double rest = -program.cost(variable) / costUnit;
      linear.row(
          rest,
          rest,
          terms.keySet().stream().mapToInt(Integer::intValue).toArray(),
          terms.values().stream().mapToDouble(Double::doubleValue).toArray());
    }
    return linear.build();
  }
}

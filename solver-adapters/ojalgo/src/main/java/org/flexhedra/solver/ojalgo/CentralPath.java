package org.flexhedra.solver.ojalgo;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.solver.Program;

/**
 * A dense primal-dual interior point for a quadratic program. Each step is Newton's, toward the
 * point where every side's slack times its dual is a share of their present mean.
 */
final class CentralPath {
  private static final int MOST_STEPS = 100;

  private static final double SHARE_OF_THE_WAY = 0.99;

  private final Program program;
  private final List<Side> sides;
  private final Conditions conditions;
  private final double costUnit;
  private final double[] values;
  private final double[] slacks;
  private final double[] duals;

  CentralPath(Program program, List<Side> sides, double costUnit) {
    this.program = program;
    this.sides = sides;
    this.costUnit = costUnit;
    conditions = new Conditions(program, sides, costUnit);
    values = new double[program.variables()];
    slacks =
        sides.stream().mapToDouble(side -> side.isEquality ? 0 : Math.max(1, side.bound)).toArray();
    duals = sides.stream().mapToDouble(side -> side.isEquality ? 0 : 1).toArray();
  }

  /** The point of the path that comes nearest to the conditions for an optimum. */
  Sides.Point follow(double wantedError, Budget budget) {
    Sides.Point best = point();
    double least = conditions.error(best);
    double length = 0;
    for (int step = 0; step < MOST_STEPS && least > wantedError && !budget.isSpent(); step++) {
      // A short step means that the point has strayed from the path, so aim less far along it.
      length = step(length > 0.5 ? 0.1 : 0.5);
      if (!(length > 0)) {
        break;
      }
      Sides.Point point = point();
      double error = conditions.error(point);
      if (error < least) {
        best = point;
        least = error;
      }
    }
    return best;
  }

  private Sides.Point point() {
    return new Sides.Point(values.clone(), duals.clone());
  }

  /** Returns the share of Newton's step that kept the slacks and duals positive. */
  private double step(double share) {
    long inequalities = sides.stream().filter(side -> !side.isEquality).count();
    double aim = share * Vectors.dot(slacks, duals) / Math.max(1, inequalities);
    double[] weights = new double[sides.size()];
    double[] misses = new double[sides.size()];
    for (int index = 0; index < sides.size(); index++) {
      Side side = sides.get(index);
      weights[index] =
          1 / (NewtonMatrix.DAMPING + (side.isEquality ? 0 : slacks[index] / duals[index]));
      misses[index] = (side.isEquality ? 0 : aim / duals[index]) - side.slack(values);
    }
    return direction(weights, misses).map(move -> advance(move, weights, misses, aim)).orElse(0.0);
  }

  /** Newton's move of the values, with those of the slacks and duals eliminated. */
  private Optional<double[]> direction(double[] weights, double[] misses) {
    double[] descent = Vectors.scaled(conditions.gradient(values), -1);
    for (int index = 0; index < sides.size(); index++) {
      Side side = sides.get(index);
      for (int term = 0; term < side.variables.length; term++) {
        descent[side.variables[term]] -=
            duals[index] * side.factors[term] + weights[index] * side.factors[term] * misses[index];
      }
    }
    return new NewtonMatrix(program, sides, weights, costUnit).solve(descent);
  }

  private double advance(double[] move, double[] weights, double[] misses, double aim) {
    double[] dualMove = new double[sides.size()];
    double[] slackMove = new double[sides.size()];
    Arrays.setAll(dualMove, at -> weights[at] * (sides.get(at).sum(move) + misses[at]));
    double fastestFall = SHARE_OF_THE_WAY;
    for (int index = 0; index < sides.size(); index++) {
      if (!sides.get(index).isEquality) {
        slackMove[index] = (aim - slacks[index] * dualMove[index]) / duals[index] - slacks[index];
        fastestFall = Math.max(fastestFall, -slackMove[index] / slacks[index]);
        fastestFall = Math.max(fastestFall, -dualMove[index] / duals[index]);
      }
    }
    double length = SHARE_OF_THE_WAY / fastestFall;
    Vectors.addScaled(values, length, move);
    Vectors.addScaled(slacks, length, slackMove);
    Vectors.addScaled(duals, length, dualMove);
    return length;
  }
}

package org.flexhedra.benchmarks.inner;

import com.google.ortools.linearsolver.MPConstraintProto;
import com.google.ortools.linearsolver.MPModelProto;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.flexhedra.benchmarks.peers.LinearPeer;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.domain.solver.Program;
import org.flexhedra.solver.clarabel.ClarabelSolver;

/**
 * Solves the approximations' programs by interior points, which give a central optimum where
 * several tie.
 */
final class Lp {
  private Lp() {}

  static int free(Program.Builder program, double cost) {
    return program.variable(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, cost);
  }

  static int nonNegative(Program.Builder program, double cost) {
    return program.variable(0, Double.POSITIVE_INFINITY, cost);
  }

  static double[] optimum(Program.Builder program) {
    Answer answer = new ClarabelSolver().solve(program.build(), Duration.ofHours(1));
    if (answer.status() != Answer.Status.OPTIMAL) {
      throw new IllegalStateException("Clarabel ended as " + answer.status() + ".");
    }
    return answer.values();
  }

  /** The optimal values of some variables. */
  static double[] optimum(Program.Builder program, int[] wanted) {
    return Vectors.at(optimum(program), wanted);
  }

  /** The same for a large LP, on HiGHS. Clarabel stalls on the homothet's. */
  static double[] optimumOfLarge(Program.Builder builder, int[] wanted) {
    Program program = builder.build();
    MPModelProto.Builder model = MPModelProto.newBuilder();
    for (int at = 0; at < program.variables(); at++) {
      model
          .addVariableBuilder()
          .setLowerBound(program.lower(at))
          .setUpperBound(program.upper(at))
          .setObjectiveCoefficient(program.cost(at));
    }
    for (Program.Row row : program.rows()) {
      MPConstraintProto.Builder constraint =
          model.addConstraintBuilder().setLowerBound(row.lower()).setUpperBound(row.upper());
      IntStream.range(0, row.terms())
          .forEach(
              term -> constraint.addVarIndex(row.variable(term)).addCoefficient(row.factor(term)));
    }
    return Arrays.stream(wanted)
        .mapToDouble(LinearPeer.HIGHS.optimum(model)::getVariableValue)
        .toArray();
  }
}

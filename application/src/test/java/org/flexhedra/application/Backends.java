package org.flexhedra.application;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.time.Duration;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.domain.solver.Program;
import org.flexhedra.domain.solver.Solver;
import org.flexhedra.domain.solver.Solvers;

/**
 * The backends under test. Clarabel is skipped where it was not built, unless the build requires
 * it.
 */
final class Backends {
  private Backends() {}

  static Solver named(String name) {
    Solvers solvers = Solvers.installed();
    for (Solver solver : solvers.all()) {
      if (solver.name().equals(name) && !Boolean.getBoolean("clarabel.required")) {
        assumeTrue(solver.unavailableReason().isEmpty(), "Skipped: " + name + " was not built.");
      }
    }
    return solvers.named(name);
  }

  /** Solves a reference program: by Clarabel, or by ojAlgo where that runs into trouble. */
  static Answer solve(Program program) {
    Answer answer = named("clarabel").solve(program, Duration.ofMinutes(1));
    return answer.status() == Answer.Status.NUMERICAL_TROUBLE
        ? named("ojalgo").solve(program, Duration.ofMinutes(1))
        : answer;
  }
}

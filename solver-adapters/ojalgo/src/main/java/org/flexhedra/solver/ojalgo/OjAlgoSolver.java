package org.flexhedra.solver.ojalgo;

import java.time.Duration;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.domain.solver.Program;
import org.flexhedra.domain.solver.Solver;

/**
 * ojAlgo's simplex, and an interior point for quadratic programs, in pure Java. They work on dense
 * matrices, and so suit small programs.
 */
public final class OjAlgoSolver implements Solver {
  private static final long MOST_LINEAR_CELLS = 60_000_000;
  private static final long MOST_QUADRATIC_VARIABLES = 2500;
  private static final double TOLERANCE = 1e-7;

  /** Loads nothing yet. */
  public OjAlgoSolver() {}

  @Override
  public String name() {
    return "ojalgo";
  }

  @Override
  public String description() {
    return "ojAlgo 57, pure Java";
  }

  @Override
  public boolean canTake(Program.Size size) {
    return (double) (size.variables() + size.rows()) * size.rows() <= MOST_LINEAR_CELLS
        && (!size.quadratic() || size.variables() <= MOST_QUADRATIC_VARIABLES);
  }

  @Override
  public Answer solve(Program program, Duration timeLimit) {
    // ojAlgo prints a notice about the hardware unless this is set.
    System.getProperties().putIfAbsent("shut.up.ojAlgo", "true");
    Budget budget = new Budget(timeLimit);
    Answer answer;
    try {
      answer =
          program.products().isEmpty()
              ? Simplex.solve(program, budget)
              : Quadratic.solve(program, budget);
    } catch (RuntimeException failure) {
      // ojAlgo's parallel loops wrap an interrupt, and clear its flag.
      if (!(failure.getCause() instanceof InterruptedException)) {
        throw failure;
      }
      Thread.currentThread().interrupt();
      return Answer.of(Answer.Status.TIME_LIMIT);
    }
    if (answer.status() == Answer.Status.OPTIMAL
        && program.violation(answer.values()) <= TOLERANCE) {
      return answer;
    }
    // ojAlgo has no status of its own for a stop, and can report one as any other.
    if (budget.isSpent()) {
      return Answer.of(Answer.Status.TIME_LIMIT);
    }
    return Answer.of(
        answer.status() == Answer.Status.OPTIMAL
            ? Answer.Status.NUMERICAL_TROUBLE
            : answer.status());
  }
}

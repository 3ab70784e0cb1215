package org.flexhedra.domain.internal.methods.backend;

import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.domain.solver.Program;
import org.flexhedra.domain.solver.Solver;

/**
 * Calls the external {@link Solver} of linear and quadratic programs, for the planning methods that
 * need one. It gives the solver only the time that is left until the deadline, refuses programs
 * that are too large, and words the solver's failures for the user.
 */
public final class Backend {
  // Up to this size, an iteration takes no time to speak of.
  private static final int FEW_VARIABLES = 300;
  private static final Duration TIME_TO_ANSWER = Duration.ofMillis(150);

  private final Solver solver;
  final Deadline deadline;

  public Backend(Solver solver, Deadline deadline) {
    this.solver = solver;
    this.deadline = deadline;
  }

  /** Refuses a program before it is built. {@code wayOut} is a sentence. */
  void requireFits(Program.Size size, String method, String wayOut) {
    if (!solver.canTake(size)) {
      throw new InvalidInputException(
          "The %s program has %s variables and %s rows, too many for %s. %s"
              .formatted(
                  method,
                  Numbers.count(size.variables()),
                  Numbers.count(size.rows()),
                  solver.name(),
                  wayOut));
    }
  }

  /** The answer, which has a finite value for each variable or else none. */
  Answer solve(Program program) {
    if (deadline.passed()) {
      return Answer.of(Answer.Status.TIME_LIMIT);
    }
    Answer answer =
        deadline.isSet() && program.variables() > FEW_VARIABLES
            ? solveOrGiveUp(program)
            : ask(program, deadline.remaining());
    deadline.remaining(); // Throws if it was an interrupt that stopped the solver.
    double[] values = answer.values();
    if (values.length == program.variables() && Arrays.stream(values).allMatch(Double::isFinite)) {
      return answer;
    }
    return Answer.of(
        answer.status() == Answer.Status.OPTIMAL
            ? Answer.Status.NUMERICAL_TROUBLE
            : answer.status());
  }

  private Answer ask(Program program, Duration timeLeft) {
    try {
      return solver.solve(program, timeLeft);
    } catch (RuntimeException | LinkageError failure) {
      throw new InvalidInputException(
          "The solver "
              + solver.name()
              + " failed: "
              + failure
              + ". Check that its libraries are installed, or try another "
              + Option.SOLVER
              + ".",
          failure);
    }
  }

  /**
   * A solver looks at the time only between its iterations, which can take seconds. So it runs on a
   * thread of its own, and is left to end by itself once it is overdue.
   */
  private Answer solveOrGiveUp(Program program) {
    Duration timeLeft = deadline.remaining();
    FutureTask<Answer> solving = new FutureTask<>(() -> ask(program, timeLeft));
    Thread thread = new Thread(solving, "flexhedra-solver");
    thread.setDaemon(true);
    thread.start();
    try {
      return solving.get(timeLeft.plus(TIME_TO_ANSWER).toNanos(), TimeUnit.NANOSECONDS);
    } catch (TimeoutException overdue) {
      return Answer.of(Answer.Status.TIME_LIMIT);
    } catch (InterruptedException cancelled) {
      Thread.currentThread().interrupt();
      return Answer.of(Answer.Status.TIME_LIMIT);
    } catch (ExecutionException failed) {
      if (failed.getCause() instanceof Error error) {
        throw error;
      }
      throw failed.getCause() instanceof RuntimeException refusal
          ? refusal
          : new IllegalStateException(failed);
    } finally {
      solving.cancel(true);
    }
  }

  /**
   * The optimal values of a small program that has some.
   *
   * @throws InvalidInputException if the solver or the time did not reach them
   */
  public double[] optimumOf(Program program, StepGoal goal) {
    Answer answer = solve(program);
    if (answer.status() != Answer.Status.OPTIMAL) {
      throw noPlan(answer.status(), goal);
    }
    return answer.values();
  }

  /** Why a run that ended in this status has no plan. */
  InvalidInputException noPlan(Answer.Status status, StepGoal goal) {
    if (status == Answer.Status.TIME_LIMIT) {
      return Deadline.noPlanInTime();
    }
    if (status == Answer.Status.INFEASIBLE && goal.goal.rampKw().isPresent()) {
      return new InvalidInputException(
          ErrorKind.NO_PLAN,
          "No plan serves every car with "
              + Option.RAMP
              + " "
              + Numbers.plain(goal.goal.rampKw().getAsDouble())
              + ", as "
              + solver.name()
              + " finds, though one does without it. Raise "
              + Option.RAMP
              + ".");
    }
    return new InvalidInputException(
        ErrorKind.NO_PLAN,
        "The solver "
            + solver.name()
            + " could not reach the accuracy that this plan needs. Try another "
            + Option.SOLVER
            + " or"
            + " "
            + Option.METHOD
            + ", or a longer "
            + Option.STEP
            + ".");
  }
}

package org.flexhedra.application;

import java.time.Duration;
import org.flexhedra.application.internal.stages.SolveSettings;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.GoalBuilder;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.domain.time.Times;
import org.jspecify.annotations.Nullable;

/**
 * The setters that say how a goal is reached, shared by the builder of every request that
 * optimises.
 *
 * @param <B> the builder's own type
 */
public abstract class SolvingBuilder<B extends SolvingBuilder<B>> extends GoalBuilder<B> {
  private Method method = Method.AUTO;
  private @Nullable String solver;
  private @Nullable Duration timeLimit;
  private Progress progress = Progress.NONE;

  private Spelling spelling = Spelling.FLAGS;

  SolvingBuilder() {}

  /** Sets the method; {@link Method#AUTO} by default. */
  public B method(Method method) {
    this.method = method;
    return self();
  }

  /** Names the backend for the methods that need one; {@link Solvers#DEFAULT} by default. */
  public B solver(String solver) {
    this.solver = solver;
    return self();
  }

  /** Limits the time of the optimisation, which then gives the best plan that it has. */
  public B timeLimit(Duration timeLimit) {
    if (timeLimit.isNegative() || timeLimit.isZero()) {
      throw new InvalidInputException(
          Option.TIME_LIMIT
              + " "
              + Times.format(timeLimit)
              + " leaves no time. Give one like 60s, or leave it out.");
    }
    this.timeLimit = timeLimit;
    return self();
  }

  /** Sets who hears how the work is getting on. */
  public B progress(Progress progress) {
    this.progress = progress;
    return self();
  }

  /** Sets how warnings and problems name options. */
  @Internal
  public B spelling(Spelling spelling) {
    this.spelling = spelling;
    return self();
  }

  SolveSettings buildSolving() {
    return new SolveSettings(buildGoal(), method, solver, timeLimit, progress, spelling, false);
  }
}

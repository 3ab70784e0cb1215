package org.flexhedra.application.internal.stages;

import java.time.Duration;
import java.util.function.LongSupplier;
import org.flexhedra.application.Method;
import org.flexhedra.application.Progress;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.options.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * What to optimise and how: the goal, the method, the solver and the time limit, with where to
 * report progress and how to word messages. The {@link Optimiser} reads these settings. They are
 * part of {@link PlanSettings}, but are also used alone where only a total load is wanted.
 *
 * @param isUnattended whether nobody follows the plan's progress or reads why its cars are short
 */
public record SolveSettings(
    Goal goal,
    Method method,
    @Nullable String solver,
    @Nullable Duration timeLimit,
    Progress progress,
    Spelling spelling,
    boolean isUnattended) {
  /** The deadline of an optimisation that starts now. */
  public Deadline deadline(LongSupplier nanoClock) {
    return timeLimit == null ? Deadline.none() : Deadline.after(timeLimit, nanoClock);
  }

  public SolveSettings withMethod(Method other) {
    return new SolveSettings(goal, other, solver, timeLimit, progress, spelling, isUnattended);
  }

  public SolveSettings withGoal(Goal other) {
    return new SolveSettings(other, method, solver, timeLimit, progress, spelling, isUnattended);
  }

  public SolveSettings withProgress(Progress other) {
    return new SolveSettings(goal, method, solver, timeLimit, other, spelling, isUnattended);
  }

  public SolveSettings withSolver(String name, Duration otherTimeLimit) {
    return new SolveSettings(goal, method, name, otherTimeLimit, progress, spelling, isUnattended);
  }

  /** These settings for plans that nobody follows, such as the many plans of a replay. */
  public SolveSettings unattended() {
    return new SolveSettings(goal, method, solver, timeLimit, Progress.NONE, spelling, true);
  }
}

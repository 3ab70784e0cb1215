package org.flexhedra.application.internal.stages;

import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.scheduling.schedulers.LoadSharingRule;

/**
 * The part of a planning request that does not depend on the cars or the period: the goal, the
 * solver's settings and the rules for schedules. A {@link PlanTask} adds the cars and the period. A
 * live site, which is planned again whenever cars come or go, keeps one of these for all its plans.
 *
 * @param wholeSteps whether each stay is rounded inward to whole steps
 * @param hardLimit whether the limits hold at every second, and not only on each step's mean
 */
public record PlanSettings(
    SolveSettings solving,
    boolean wholeSteps,
    boolean mayDischarge,
    boolean hardLimit,
    LoadSharingRule scheduler,
    Uncertainty uncertainty) {
  public Goal goal() {
    return solving.goal();
  }

  public PlanSettings with(Goal goal) {
    return with(solving.withGoal(goal));
  }

  public PlanSettings with(SolveSettings other) {
    return new PlanSettings(other, wholeSteps, mayDischarge, hardLimit, scheduler, uncertainty);
  }

  public PlanSettings with(Uncertainty other) {
    return new PlanSettings(solving, wholeSteps, mayDischarge, hardLimit, scheduler, other);
  }

  /** These settings with stays that are not rounded. */
  public PlanSettings offWholeSteps() {
    return new PlanSettings(solving, false, mayDischarge, hardLimit, scheduler, uncertainty);
  }
}

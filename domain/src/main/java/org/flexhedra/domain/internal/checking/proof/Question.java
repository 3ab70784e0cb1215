package org.flexhedra.domain.internal.checking.proof;

import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.jspecify.annotations.Nullable;

/**
 * What a plan was asked: a goal, and the cars under it.
 *
 * @param cars with any that are only expected
 * @param fuses what a hard limit leaves for charging, and for discharging; null without one
 */
public record Question(
    StepGoal goal, Cars cars, @Nullable HardLimits fuses, @Nullable HardLimits exportFuses) {
  public static Question of(StepGoal goal, Cars cars, boolean hardLimit) {
    return new Question(
        goal,
        cars,
        hardLimit ? HardLimits.of(goal) : null,
        hardLimit && cars.bands != null ? HardLimits.ofExport(goal) : null);
  }
}

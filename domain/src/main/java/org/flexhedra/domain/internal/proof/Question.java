package org.flexhedra.domain.internal.proof;

import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.cost.StepGoal;
import org.flexhedra.domain.internal.fuse.Fuses;
import org.jspecify.annotations.Nullable;

/**
 * What a plan was asked: a goal, and the cars under it.
 *
 * @param cars with any that are only expected
 * @param fuses what a hard limit leaves for charging, and for discharging; null without one
 */
public record Question(
    StepGoal goal, Cars cars, @Nullable Fuses fuses, @Nullable Fuses exportFuses) {
  public static Question of(StepGoal goal, Cars cars, boolean hardLimit) {
    return new Question(
        goal,
        cars,
        hardLimit ? Fuses.of(goal) : null,
        hardLimit && cars.bands != null ? Fuses.ofExport(goal) : null);
  }
}

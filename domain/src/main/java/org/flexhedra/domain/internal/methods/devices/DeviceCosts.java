package org.flexhedra.domain.internal.methods.devices;

import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Hedge;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.jspecify.annotations.Nullable;

/**
 * The part of a {@link DeviceProgram}'s objective that depends on single cars and batteries, and
 * not on the fleet's total load.
 *
 * @param countsWear whether each battery's wear counts
 * @param extraWear is added to the wear, so that of equal plans the one that discharges least wins
 * @param energyValue the worth of a kWh above a car's minimum
 * @param mayMiss whether a device may end below its minimum, at a high price
 * @param hedge the risk that cars leave early, if it counts
 */
public record DeviceCosts(
    boolean countsWear,
    double extraWear,
    double energyValue,
    boolean mayMiss,
    @Nullable Hedge hedge) {
  public static final DeviceCosts NONE = new DeviceCosts(false, 0, 0, false, null);
  public static final DeviceCosts OF_MISSING = new DeviceCosts(false, 0, 0, true, null);

  public static DeviceCosts of(StepGoal goal, Cars cars) {
    return goal.terms.isMoney()
        ? new DeviceCosts(true, 0, goal.terms.energyValue(), false, cars.rules.hedge())
        : NONE;
  }

  public DeviceCosts withExtraWear(double perKwh) {
    return new DeviceCosts(countsWear, perKwh, energyValue, mayMiss, hedge);
  }
}

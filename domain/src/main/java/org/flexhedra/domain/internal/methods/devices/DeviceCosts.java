package org.flexhedra.domain.internal.methods.devices;

import java.util.function.IntToDoubleFunction;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Hedge;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.jspecify.annotations.Nullable;

/**
 * Says which costs of single cars and batteries a plan counts beside the cost of the fleet's total
 * load, such as battery wear or a penalty for leaving a car short of energy. A {@link
 * DeviceProgram} adds them to the cost that its solver minimises.
 *
 * @param countsWear whether each battery's wear counts
 * @param extraWear is added to the wear, so that of equal plans the one that discharges least wins
 * @param energyValue the worth of a kWh above a car's minimum
 * @param priceOfMissing by device, what each kWh below its minimum costs; null if no device may end
 *     below its minimum
 * @param hedge the risk that cars leave early, if it counts
 */
public record DeviceCosts(
    boolean countsWear,
    double extraWear,
    double energyValue,
    @Nullable IntToDoubleFunction priceOfMissing,
    @Nullable Hedge hedge) {
  public static final DeviceCosts NONE = new DeviceCosts(false, 0, 0, null, null);

  /** Devices may end below their minimum, at a price for each device, and nothing else costs. */
  public static DeviceCosts ofMissing(IntToDoubleFunction priceOfMissing) {
    return new DeviceCosts(false, 0, 0, priceOfMissing, null);
  }

  public static DeviceCosts of(StepGoal goal, Cars cars) {
    return goal.terms.isMoney()
        ? new DeviceCosts(true, 0, goal.terms.energyValue(), null, cars.rules.hedge())
        : NONE;
  }

  public DeviceCosts withExtraWear(double perKwh) {
    return new DeviceCosts(countsWear, perKwh, energyValue, priceOfMissing, hedge);
  }

  public DeviceCosts withPriceOfMissing(double perKwh) {
    return new DeviceCosts(countsWear, extraWear, energyValue, car -> perKwh, hedge);
  }

  /** Whether a device may end below its minimum. */
  public boolean mayMiss() {
    return priceOfMissing != null;
  }

  /** What a missing kWh costs a device, or 0 if no device may miss any. */
  double priceOfMissing(int car) {
    return priceOfMissing == null ? 0 : priceOfMissing.applyAsDouble(car);
  }
}

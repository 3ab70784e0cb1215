package org.flexhedra.domain.internal.model.cars;

import java.util.Optional;
import org.flexhedra.domain.fleet.Battery;

/** Follows a battery's state of charge, in percent, through its runs. */
public final class StateOfCharge {
  private final Battery battery;
  private double percent;

  private StateOfCharge(Battery battery) {
    this.battery = battery;
    percent = battery.soc();
  }

  /** That of a car on arrival, if its battery plays a part in its plan. */
  public static Optional<StateOfCharge> of(Cars cars, int car) {
    return Optional.ofNullable(cars.fleet.battery(cars.session[car]))
        .filter(Battery::counts)
        .map(StateOfCharge::new);
  }

  /** Takes a run, and returns the state at its end. */
  public double after(long seconds, double powerKw) {
    double share = battery.efficiencyPercent() / 100;
    percent += powerKw * seconds / 36 * (powerKw > 0 ? share : 1 / share) / battery.capacityKwh();
    return percent();
  }

  /** A run of whole seconds can end a hair beyond full or empty. */
  public double percent() {
    return Math.max(0, Math.min(100, percent));
  }
}

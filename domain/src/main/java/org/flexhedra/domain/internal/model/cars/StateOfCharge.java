package org.flexhedra.domain.internal.model.cars;

import java.util.Optional;
import org.flexhedra.domain.fleet.Battery;

/**
 * Tracks how full a car's battery is, in percent, as its schedule charges and discharges it. A
 * plan's files and its report show that figure.
 */
public final class StateOfCharge {
  private final Battery battery;
  private double percent;

  private StateOfCharge(Battery battery) {
    this.battery = battery;
    percent = battery.soc();
  }

  /** A car's state on arrival, or empty if its battery plays no part in the plan. */
  public static Optional<StateOfCharge> of(Cars cars, int car) {
    return Optional.ofNullable(cars.fleet.battery(cars.session[car]))
        .filter(Battery::counts)
        .map(StateOfCharge::new);
  }

  /** Applies a run, and returns the state of charge at the run's end. */
  public double after(long seconds, double powerKw) {
    double share = battery.efficiencyPercent() / 100;
    percent += powerKw * seconds / 36 * (powerKw > 0 ? share : 1 / share) / battery.capacityKwh();
    return percent();
  }

  /**
   * The state of charge, clamped to 0 to 100: a run of whole seconds can end slightly beyond full
   * or empty.
   */
  public double percent() {
    return Math.max(0, Math.min(100, percent));
  }
}

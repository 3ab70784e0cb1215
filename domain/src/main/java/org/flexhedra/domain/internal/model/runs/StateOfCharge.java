package org.flexhedra.domain.internal.model.runs;

import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Cars;

/**
 * Tracks how full a car's battery is, in percent, as its schedule charges and discharges it. A
 * plan's files and its report show that figure.
 */
public final class StateOfCharge {
  private final Battery battery;
  private double percent;

  private StateOfCharge(Battery battery, double carriedKwh) {
    this.battery = battery;
    percent = battery.soc() + carriedKwh / battery.kwhPerPercent();
  }

  /** A car's state on arrival, or empty if its battery plays no part in the plan. */
  public static Optional<StateOfCharge> of(Cars cars, Runs runs, int car) {
    IntToDoubleFunction keptKwh =
        stay ->
            PowerSpan.listOf(runs, stay).stream()
                .mapToDouble(
                    run ->
                        run.kwSeconds()
                            / 3600
                            / (run.kw() < 0 ? cars.efficiency(stay) * cars.efficiency(stay) : 1))
                .sum();
    return Optional.ofNullable(cars.fleet.battery(cars.session[car]))
        .filter(Battery::counts)
        .map(battery -> new StateOfCharge(battery, cars.carriedKwh(car, keptKwh)));
  }

  /** Applies a run, and returns the state of charge at the run's end. */
  public double after(long seconds, double powerKw) {
    percent += change(battery, seconds, powerKw);
    return percent();
  }

  /** By how much a run raises a battery's state of charge. */
  public static double change(Battery battery, long seconds, double powerKw) {
    double share = battery.efficiencyPercent() / 100;
    return powerKw * seconds / 36 * (powerKw > 0 ? share : 1 / share) / battery.capacityKwh();
  }

  /**
   * The state of charge, clamped to 0 to 100: a run of whole seconds can end slightly beyond full
   * or empty.
   */
  public double percent() {
    return Math.max(0, Math.min(100, percent));
  }

  /** The state of charge of a battery that holds some kWh. */
  public static double of(Battery battery, double storedKwh) {
    return Math.max(0, Math.min(100, 100 * storedKwh / battery.capacityKwh()));
  }

  /**
   * The kWh in a vehicle's battery after its trip. What it left without counts as made up on the
   * road.
   */
  public static double kwhAfterTrip(Battery battery, double leavingSoc) {
    return Math.max(leavingSoc, battery.socForTrip()) * battery.capacityKwh() / 100
        - battery.tripKwh();
  }

  /**
   * A car's {@linkplain BatteryBounds level} on arrival under some runs. It is above 0 only for a
   * vehicle that has carried energy on.
   */
  public static double arrivalKwh(BatteryBounds bands, Cars cars, int car, Runs runs) {
    return bands.arrivalKwh(
        cars,
        car,
        stay ->
            PowerSpan.listOf(runs, stay).stream()
                .mapToDouble(run -> bands.rise(stay, run.kwSeconds() / 3600))
                .sum());
  }
}

package org.flexhedra.domain.internal.model.problem;

import java.util.stream.IntStream;
import org.flexhedra.domain.internal.model.cars.CarRules;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.CostTerms;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.site.CarCircuits;
import org.flexhedra.domain.internal.model.site.DeviceLimits;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.jspecify.annotations.Nullable;

/**
 * The whole input of one plan, as the optimiser, the schedulers and the checks all read it: the
 * cars and batteries, the site's limits, and the costs to minimise.
 *
 * @param goal has the costs, and the energy that each limit leaves for the fleet in each step
 * @param cars the cars and batteries, with any stand-ins for cars that are only expected
 * @param hardLimits the power that is left for charging at each second; null if the limits hold
 *     only on each step's mean
 * @param hardExportLimits the same for discharging; null too if no device can discharge
 */
public record ChargingProblem(
    StepGoal goal,
    Cars cars,
    @Nullable HardLimits hardLimits,
    @Nullable HardLimits hardExportLimits) {

  /**
   * Tells the goal's reserve which load charges at once. Beside settled runs, it knows that
   * already.
   */
  public ChargingProblem {
    if (goal.fixed == null) {
      goal = goal.withReserve(reserve -> reserve.withAtOnce(cars.atOnceKwh()));
    }
  }

  /** With {@code hardLimit}, the limits hold at every second, and else on each step's mean. */
  public static ChargingProblem of(StepGoal goal, Cars asked, boolean hardLimit) {
    Cars cars = dischargingOnlyOnKnownLines(goal.circuits.site, asked);
    return new ChargingProblem(
        goal,
        cars,
        hardLimit ? HardLimits.of(goal) : null,
        hardLimit && cars.bands != null ? HardLimits.ofExport(goal) : null);
  }

  /**
   * A car whose lines are not known counts on all three, so its discharging would seem to make room
   * on lines that it does not feed. Such a car only charges.
   */
  public static Cars dischargingOnlyOnKnownLines(SiteLimits site, Cars cars) {
    if (cars.bands == null || !site.hasLines()) {
      return cars;
    }
    CarRules.Sessions known =
        (fleet, session) ->
            site.lineUseOf(fleet, session, CarCircuits.circuitOf(site.tree, fleet, session))
                .isKnown();
    return IntStream.range(0, cars.size)
            .allMatch(
                car -> cars.maxDischargeKw(car) == 0 || known.has(cars.fleet, cars.session[car]))
        ? cars
        : cars.under(cars.rules.dischargingOnly(known));
  }

  /** Whether the limits hold at every second. */
  public boolean hasHardLimit() {
    return hardLimits != null;
  }

  /** The same goal for other cars. */
  public ChargingProblem with(Cars others) {
    return of(goal, others, hasHardLimit());
  }

  /** The same sessions under other rules. */
  public ChargingProblem under(CarRules rules) {
    return with(cars.under(rules));
  }

  /** What is minimised. */
  public CostTerms terms() {
    return goal.terms;
  }

  /** The limits that each device loads. */
  public DeviceLimits deviceLimits() {
    return DeviceLimits.of(goal.circuits.site, cars, false);
  }
}

package org.flexhedra.domain.internal.model.cars;

import java.util.function.IntToDoubleFunction;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.time.Horizon;
import org.jspecify.annotations.Nullable;

/**
 * The settings by which the user's charging sessions become the {@link Cars} that the optimiser
 * plans, such as whether they may discharge, and how early they must be ready.
 *
 * @param wholeSteps whether each stay is rounded inward to whole steps
 * @param marginSeconds how long before its departure each car is to be ready, where that fits
 * @param hedge the price on the risk that cars leave early, or null if that is ignored
 * @param levelKwh by session, the stored kWh that a battery that can discharge has already gained
 *     since its arrival
 * @param dueKwh by session, the least kWh at the charger that the session must gain within the
 *     horizon. NaN lets the session leave for later whatever fits after the horizon at full power
 * @param dischargers the sessions that discharge if they can and {@code mayDischarge} is set
 * @param calls which cars count toward the reserve, or null if none is held
 * @param valuesExtra whether the goal may want a car to take more than its minimum
 */
public record CarRules(
    boolean wholeSteps,
    boolean mayDischarge,
    long marginSeconds,
    @Nullable Hedge hedge,
    IntToDoubleFunction levelKwh,
    IntToDoubleFunction dueKwh,
    Sessions dischargers,
    @Nullable CallRule calls,
    boolean valuesExtra) {
  /** Some of the sessions of any fleet. */
  @FunctionalInterface
  public interface Sessions {
    boolean has(Fleet fleet, int session);
  }

  /** Rules with no margin and no hedge, for cars that have just arrived. */
  public static CarRules plain(boolean wholeSteps, boolean mayDischarge) {
    return new CarRules(
        wholeSteps,
        mayDischarge,
        0,
        null,
        session -> 0,
        session -> Double.NaN,
        (fleet, session) -> true,
        null,
        false);
  }

  public CarRules withMargin(long seconds) {
    return new CarRules(
        wholeSteps,
        mayDischarge,
        seconds,
        hedge,
        levelKwh,
        dueKwh,
        dischargers,
        calls,
        valuesExtra);
  }

  public CarRules withHedge(@Nullable Hedge other) {
    return new CarRules(
        wholeSteps,
        mayDischarge,
        marginSeconds,
        other,
        levelKwh,
        dueKwh,
        dischargers,
        calls,
        valuesExtra);
  }

  public CarRules withLevels(IntToDoubleFunction kwh) {
    return new CarRules(
        wholeSteps,
        mayDischarge,
        marginSeconds,
        hedge,
        kwh,
        dueKwh,
        dischargers,
        calls,
        valuesExtra);
  }

  public CarRules withDues(IntToDoubleFunction kwh) {
    return new CarRules(
        wholeSteps,
        mayDischarge,
        marginSeconds,
        hedge,
        levelKwh,
        kwh,
        dischargers,
        calls,
        valuesExtra);
  }

  public CarRules chargingOnly() {
    return new CarRules(
        wholeSteps, false, marginSeconds, hedge, levelKwh, dueKwh, dischargers, calls, valuesExtra);
  }

  public CarRules dischargingOnly(Sessions others) {
    return new CarRules(
        wholeSteps,
        mayDischarge,
        marginSeconds,
        hedge,
        levelKwh,
        dueKwh,
        others,
        calls,
        valuesExtra);
  }

  public CarRules withCalls(@Nullable CallRule other) {
    return new CarRules(
        wholeSteps,
        mayDischarge,
        marginSeconds,
        hedge,
        levelKwh,
        dueKwh,
        dischargers,
        other,
        valuesExtra);
  }

  /** These rules for the plans of a goal. */
  public CarRules servingGoal(Goal goal) {
    return new CarRules(
        wholeSteps,
        mayDischarge,
        marginSeconds,
        hedge,
        levelKwh,
        dueKwh,
        dischargers,
        calls,
        goal.energyValue() > 0 || goal.objective() == Objective.TRACK);
  }

  public Cars place(Fleet fleet, Horizon horizon) {
    Cars cars = new Cars(VehicleStays.joined(fleet, horizon), horizon, this).withTripsAndCurves();
    return mayDischarge ? cars.bothWays() : cars;
  }

  /** Whether a session may discharge. */
  boolean discharges(Fleet fleet, int session) {
    Battery battery = fleet.battery(session);
    return mayDischarge
        && battery != null
        && battery.maxDischargeKw() > 0
        && dischargers.has(fleet, session);
  }

  /**
   * The second by which a session is to have its energy: its departure less the margin, or less a
   * call of the reserve. The margin shrinks where the session needs that time for its minimum.
   */
  public long readySecond(Fleet fleet, int session, Horizon horizon) {
    long departure = fleet.departureSecond(session);
    if ((marginSeconds == 0 && calls == null) || isStationary(fleet, session)) {
      return departure;
    }
    long earliest = earliestSecond(fleet, session, horizon);
    long wanted =
        switch (roleOf(fleet, session, earliest)) {
          case COUNTS ->
              departure
                  - Math.max(marginSeconds, calls == null ? 0 : calls.secondsBefore(departure));
          case AT_ONCE -> Long.MIN_VALUE;
          case EXCUSED -> departure - marginSeconds;
        };
    return Math.max(wanted, Math.min(departure, earliest));
  }

  /** What a session does for the reserve. The site's own batteries count, as they never leave. */
  public CallRule.Role roleOf(Fleet fleet, int session, Horizon horizon) {
    return calls == null || isStationary(fleet, session)
        ? CallRule.Role.COUNTS
        : roleOf(fleet, session, earliestSecond(fleet, session, horizon));
  }

  private CallRule.Role roleOf(Fleet fleet, int session, long earliestSecond) {
    if (calls == null) {
      return CallRule.Role.COUNTS;
    }
    if (!calls.excused().isEmpty() && calls.excused().contains(fleet.id(session))) {
      return CallRule.Role.EXCUSED;
    }
    double graceSeconds = 3600 * calls.graceKwh() / Math.max(1e-9, fleet.maxPowerKw(session));
    if (earliestSecond
        <= fleet.departureSecond(session)
            - calls.secondsBefore(fleet.departureSecond(session))
            + Math.min(graceSeconds, calls.seconds() / 2.0)) {
      return CallRule.Role.COUNTS;
    }
    // A battery's bounds are not those of a car that charges at once.
    Battery battery = fleet.battery(session);
    return battery != null
            && ((mayDischarge && battery.maxDischargeKw() > 0)
                || battery.hasTrip()
                || battery.chargingCurve().isPresent())
        ? CallRule.Role.EXCUSED
        : CallRule.Role.AT_ONCE;
  }

  /** The first second by which a session can have its minimum. */
  private long earliestSecond(Fleet fleet, int session, Horizon horizon) {
    double level = levelKwh.applyAsDouble(session);
    double neededKwh =
        fleet.minEnergyKwh(session)
            - (level == 0 ? 0 : level / efficiencyOf(fleet.battery(session)));
    double seconds =
        Math.max(
            1,
            Math.ceil(secondsFor(neededKwh, fleet, session, horizon) - (calls == null ? 0 : 1e-9)));
    // Rounding inward can take a step off each end.
    return Math.max(fleet.arrivalSecond(session), horizon.openSecondOf(0))
        + (int) seconds
        + (wholeSteps ? 2L * horizon.stepSeconds() : 0);
  }

  /**
   * The least time that the last of a session's minimum takes. A curve takes up to a step longer at
   * each step's constant power.
   */
  private static double secondsFor(double kwh, Fleet fleet, int session, Horizon horizon) {
    double chargerKw = Math.max(1e-9, fleet.maxPowerKw(session));
    Battery battery = fleet.detail(session, Detail.CURVE) == null ? null : fleet.battery(session);
    if (battery == null) {
      return 3600 * kwh / chargerKw;
    }
    double endSoc = battery.soc() + fleet.minEnergyKwh(session) / battery.kwhPerPercent();
    double seconds =
        3600
            * battery
                .chargingCurve()
                .orElseThrow()
                .hoursBetween(
                    endSoc - kwh / battery.kwhPerPercent(),
                    endSoc,
                    chargerKw,
                    battery.kwhPerPercent());
    return seconds > 3600 * kwh / chargerKw + 1
        ? seconds + 2.0 * horizon.stepSeconds()
        : 3600 * kwh / chargerKw;
  }

  private static boolean isStationary(Fleet fleet, int session) {
    return fleet.detail(session, Detail.STATIONARY_BATTERY) != null;
  }

  private static double efficiencyOf(@Nullable Battery battery) {
    return battery == null ? 1 : battery.efficiencyPercent() / 100;
  }
}

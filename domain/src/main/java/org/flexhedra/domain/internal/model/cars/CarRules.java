package org.flexhedra.domain.internal.model.cars;

import java.util.function.IntToDoubleFunction;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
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
 */
public record CarRules(
    boolean wholeSteps,
    boolean mayDischarge,
    long marginSeconds,
    @Nullable Hedge hedge,
    IntToDoubleFunction levelKwh,
    IntToDoubleFunction dueKwh,
    Sessions dischargers) {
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
        (fleet, session) -> true);
  }

  public CarRules withMargin(long seconds) {
    return new CarRules(wholeSteps, mayDischarge, seconds, hedge, levelKwh, dueKwh, dischargers);
  }

  public CarRules withHedge(@Nullable Hedge other) {
    return new CarRules(
        wholeSteps, mayDischarge, marginSeconds, other, levelKwh, dueKwh, dischargers);
  }

  public CarRules withLevels(IntToDoubleFunction kwh) {
    return new CarRules(wholeSteps, mayDischarge, marginSeconds, hedge, kwh, dueKwh, dischargers);
  }

  public CarRules withDues(IntToDoubleFunction kwh) {
    return new CarRules(wholeSteps, mayDischarge, marginSeconds, hedge, levelKwh, kwh, dischargers);
  }

  public CarRules chargingOnly() {
    return new CarRules(wholeSteps, false, marginSeconds, hedge, levelKwh, dueKwh, dischargers);
  }

  public CarRules dischargingOnly(Sessions others) {
    return new CarRules(wholeSteps, mayDischarge, marginSeconds, hedge, levelKwh, dueKwh, others);
  }

  public Cars place(Fleet fleet, Horizon horizon) {
    Cars cars = new Cars(fleet, horizon, this);
    return mayDischarge ? cars.bothWays() : cars;
  }

  /**
   * The second by which a session is to have its energy: its departure less the margin. The margin
   * shrinks where the session needs that time for its minimum.
   */
  public long readySecond(Fleet fleet, int session, Horizon horizon) {
    long departure = fleet.departureSecond(session);
    if (marginSeconds == 0 || fleet.detail(session, Detail.STATIONARY_BATTERY) != null) {
      return departure;
    }
    double neededKwh =
        fleet.minEnergyKwh(session)
            - levelKwh.applyAsDouble(session) / efficiencyOf(fleet.battery(session));
    double seconds =
        Math.max(1, Math.ceil(3600 * neededKwh / Math.max(1e-9, fleet.maxPowerKw(session))));
    // Rounding inward can take a step off each end.
    long earliest =
        Math.max(fleet.arrivalSecond(session), horizon.openSecondOf(0))
            + (int) seconds
            + (wholeSteps ? 2L * horizon.stepSeconds() : 0);
    return Math.max(departure - marginSeconds, Math.min(departure, earliest));
  }

  private static double efficiencyOf(@Nullable Battery battery) {
    return battery == null ? 1 : battery.efficiencyPercent() / 100;
  }
}

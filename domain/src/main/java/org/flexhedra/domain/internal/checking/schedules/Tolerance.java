package org.flexhedra.domain.internal.checking.schedules;

import java.util.function.IntToDoubleFunction;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cost.LoadScale;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.scheduling.keep.EarlierRuns;

/**
 * How far a charging schedule may miss a rule before the {@link Checker} rejects it, so that
 * rounding, such as 11.000000000001 kWh where 11 are allowed, does not fail a good plan.
 *
 * <p>Each way of making schedules rounds differently, and so has its own factory here.
 *
 * @param unitKwh a step's load may be off by {@link StepGoal#LOAD_TOLERANCE} times this energy
 * @param stepKwh by car, how far its energy in one step may exceed what its power allows
 * @param levelKwh by car, how far its stored energy may lie outside its bounds
 */
public record Tolerance(
    double unitKwh,
    IntToDoubleFunction stepKwh,
    IntToDoubleFunction levelKwh,
    LeastAtDeparture leastAtDeparture) {

  /** The least energy with which a device may leave. */
  enum LeastAtDeparture {
    /** The minimum that the device asks for. */
    ITS_MINIMUM,
    /** A device may go short, but must not be drained to serve others. */
    AS_ON_ARRIVAL,
    /** The bottom of its battery's band. */
    ITS_FLOOR
  }

  /** For the methods that plan charging only, which are exact but for floating point. */
  public static Tolerance ofCharging(Envelope fleet) {
    return new Tolerance(fleet.unitKwh(), car -> 0, car -> 0, LeastAtDeparture.ITS_MINIMUM);
  }

  /** For the methods that plan devices, whose answers are cleaned up by tiny amounts. */
  public static Tolerance ofDevices(Cars cars, boolean mayBeShort) {
    return new Tolerance(
        LoadScale.unitKwh(cars),
        car -> 1e-9,
        car -> Shortfall.NOISE_KWH,
        mayBeShort ? LeastAtDeparture.AS_ON_ARRIVAL : LeastAtDeparture.ITS_MINIMUM);
  }

  /** For schedules that include earlier runs, which have six decimals and last whole seconds. */
  public static Tolerance ofKept(EarlierRuns earlier) {
    Cars cars = earlier.cars;
    IntToDoubleFunction carKwh =
        car ->
            earlier.roundingKwh(car) / cars.efficiency(car)
                + DeviceRules.roundingOfRunsKwh(cars, car);
    return new Tolerance(
        earlier.roundingOfLoadKwh() / StepGoal.LOAD_TOLERANCE,
        carKwh,
        carKwh,
        LeastAtDeparture.ITS_FLOOR);
  }

  /** By how much a step's load may be off. */
  double loadKwh() {
    return StepGoal.LOAD_TOLERANCE * unitKwh;
  }
}

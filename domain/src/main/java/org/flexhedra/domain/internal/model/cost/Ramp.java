package org.flexhedra.domain.internal.model.cost;

import java.util.function.IntToDoubleFunction;

/**
 * The user's limit on how fast the fleet's charging may rise or fall, in the form that an optimiser
 * needs. With a limit of 10 kWh, a time step with 50 kWh must be followed by one with 40 to 60 kWh.
 *
 * <p>The limit is on the whole fleet, so the bounds for the cars that are being planned allow for
 * the cars whose schedules are already fixed.
 *
 * @param kwh may be infinite
 * @param fixedKwh what the fleet takes in each step beside the cars that are being planned
 */
public record Ramp(double kwh, IntToDoubleFunction fixedKwh) {
  public static final Ramp NONE = new Ramp(Double.POSITIVE_INFINITY, step -> 0);

  /** The least by which the planned cars' energy may rise into a step. */
  public double leastRiseKwh(int step) {
    return -kwh - fixedRiseKwh(step);
  }

  /** The most by which the planned cars' energy may rise into a step. */
  public double mostRiseKwh(int step) {
    return kwh - fixedRiseKwh(step);
  }

  /**
   * Whether the planned cars could break the ramp, if their energy in two steps can differ by
   * {@code widestKwh}.
   */
  public boolean canBind(int step, double widestKwh) {
    return kwh < widestKwh + Math.abs(fixedRiseKwh(step));
  }

  private double fixedRiseKwh(int step) {
    return fixedKwh.applyAsDouble(step) - fixedKwh.applyAsDouble(step - 1);
  }
}

package org.flexhedra.domain.internal.scheduling.onoff;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * Clears schedules of amounts of energy too small for a charger to deliver, such as 0.0001 kWh in
 * an hour. Where it can, it has two cars swap energy between two time steps, so every car's and
 * every step's total stays the same.
 *
 * <p>It is the last stage of on-off scheduling. An amount is too small if it would not last two
 * seconds at the car's minimum power, as schedules are in whole seconds.
 */
final class TinyRunRemoval {
  private static final double LEAST_RUN_SECONDS = 2;
  // The interior-point method leaves amounts below this even where there is no minimum power.
  private static final double LEAST_KWH_OF_A_STRETCH = 0.025;

  private final StepEnergies energies;
  private final Cars cars;
  private final TradingBlocks.Block block;

  private TinyRunRemoval(StepEnergies energies, TradingBlocks.Block block) {
    this.energies = energies;
    this.cars = energies.cars;
    this.block = block;
  }

  static void sweep(StepEnergies energies, TradingBlocks.Block block) {
    TinyRunRemoval removal = new TinyRunRemoval(energies, block);
    for (int car : block.cars) {
      if (energies.cars.minPowerKw(car) > 0) {
        removal
            .stepsOf(car)
            .filter(
                step ->
                    energies.kwh(car, step) > 1e-9
                        && energies.kwh(car, step) < removal.leastRunKwh(car))
            .forEach(step -> removal.trade(car, step));
      }
    }
  }

  private double leastRunKwh(int car) {
    return Math.max(
        cars.kind == Cars.Kind.STAY ? 1e-9 : LEAST_KWH_OF_A_STRETCH,
        cars.minPowerKw(car) * LEAST_RUN_SECONDS / 3600);
  }

  private IntStream stepsOf(int car) {
    int[] elements = block.nodes.elements;
    int shift = shift(car);
    return Arrays.stream(
            elements,
            Orders.firstAtLeast(elements, shift + cars.first[car]),
            Orders.firstAtLeast(elements, shift + cars.last[car] + 1))
        .map(element -> element - shift);
  }

  private int shift(int car) {
    return block.nodes.network.shift(car);
  }

  /**
   * Gives a tiny amount to another car on the same circuit that charges in the step anyway. Failing
   * that, takes enough from such a car to make a proper run.
   */
  private void trade(int car, int step) {
    for (double kwh :
        new double[] {
          -energies.kwh(car, step),
          Math.min(leastRunKwh(car), cars.capacityKwh(car, step) - energies.kwh(car, step))
        }) {
      for (int other : block.cars) {
        if (other != car && shift(other) == shift(car) && canAdd(other, step, -kwh)) {
          OptionalInt back =
              stepsOf(car)
                  .filter(at -> at != step && canAdd(car, at, -kwh) && canAdd(other, at, kwh))
                  .findFirst();
          if (back.isPresent()) {
            move(car, back.getAsInt(), step, kwh);
            move(other, step, back.getAsInt(), kwh);
            return;
          }
        }
      }
    }
  }

  /**
   * Whether a car has a proper run in a step, and would still have one that fits after adding
   * {@code kwh}, which may be negative.
   */
  private boolean canAdd(int car, int step, double kwh) {
    if (step < cars.first[car] || step > cars.last[car]) {
      return false;
    }
    double held = energies.kwh(car, step);
    return Math.min(held, held + kwh) >= leastRunKwh(car)
        && held + kwh <= cars.capacityKwh(car, step);
  }

  private void move(int car, int from, int to, double kwh) {
    energies.set(car, from, energies.kwh(car, from) - kwh);
    energies.set(car, to, energies.kwh(car, to) + kwh);
  }
}

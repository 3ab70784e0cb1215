package org.flexhedra.domain.internal.scheduling.onoff;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * Trades away energies too small to last a second at a car's minimum power, which no row of a
 * schedule could hold.
 */
final class TinyRunRemoval {
  private static final double SECONDS = 2;
  // An interior answer leaves such slivers even where there is no minimum power.
  private static final double DUST_KWH = 0.025;

  private final StepEnergies energies;
  private final Cars cars;
  private final TradingBlocks.Block block;

  private TinyRunRemoval(StepEnergies energies, TradingBlocks.Block block) {
    this.energies = energies;
    this.cars = energies.cars;
    this.block = block;
  }

  static void sweep(StepEnergies energies, TradingBlocks.Block block) {
    TinyRunRemoval crumbs = new TinyRunRemoval(energies, block);
    for (int car : block.cars) {
      if (energies.cars.minPowerKw(car) > 0) {
        crumbs
            .stepsOf(car)
            .filter(
                step ->
                    energies.kwh(car, step) > 1e-9
                        && energies.kwh(car, step) < crumbs.crumbKwh(car))
            .forEach(step -> crumbs.trade(car, step));
      }
    }
  }

  private double crumbKwh(int car) {
    return Math.max(
        cars.kind == Cars.Kind.STAY ? 1e-9 : DUST_KWH, cars.minPowerKw(car) * SECONDS / 3600);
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
   * Gives the crumb to a car on the same circuit that charges in its step anyway, or failing that
   * takes enough from one.
   */
  private void trade(int car, int step) {
    for (double kwh :
        new double[] {
          -energies.kwh(car, step),
          Math.min(crumbKwh(car), cars.capacityKwh(car, step) - energies.kwh(car, step))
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

  /** Whether a car charges in a step, and still would with this much more. */
  private boolean canAdd(int car, int step, double kwh) {
    if (step < cars.first[car] || step > cars.last[car]) {
      return false;
    }
    double held = energies.kwh(car, step);
    return Math.min(held, held + kwh) >= crumbKwh(car) && held + kwh <= cars.capacityKwh(car, step);
  }

  private void move(int car, int from, int to, double kwh) {
    energies.set(car, from, energies.kwh(car, from) - kwh);
    energies.set(car, to, energies.kwh(car, to) + kwh);
  }
}

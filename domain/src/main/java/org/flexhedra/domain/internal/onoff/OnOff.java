package org.flexhedra.domain.internal.onoff;

import java.util.Arrays;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.cars.StepEnergies;
import org.flexhedra.domain.internal.flow.Rebalance;

/**
 * Rearranges schedules into few, long runs, and keeps the total of every step and of every car. It
 * works on groups of cars, each of which keeps its own totals, so the groups are independent and
 * stay in the processor's cache.
 */
public final class OnOff {
  private static final int CARS_PER_GROUP = 2048;
  // So many cars even each other out in fewer passes.
  private static final int MANY_CARS = 1000;
  private static final double TOLERANCE = 1e-12;

  private OnOff() {}

  /** Works in place. */
  public static void rearrange(StepEnergies energies) {
    int cars = energies.cars.size;
    // On a long horizon, only cars that are near in time can make up for each other.
    int[] order =
        energies.cars.horizon.steps() > CARS_PER_GROUP / 4
            ? Orders.ascending(
                Arrays.stream(energies.cars.first, 0, cars).asDoubleStream().toArray())
            : Orders.identity(cars);
    int groups = Math.max(1, cars / CARS_PER_GROUP);
    Parallel.forEach(
        cars,
        Math.max(1, (cars + groups - 1) / groups),
        (from, to) -> {
          for (FreeBlocks.Block block :
              FreeBlocks.of(energies, Arrays.copyOfRange(order, from, to))) {
            rearrange(energies, block);
          }
        });
  }

  private static void rearrange(StepEnergies energies, FreeBlocks.Block block) {
    RunPlacer placer = new RunPlacer(energies, block);
    for (int pass = 0; pass < (block.cars.length > MANY_CARS ? 2 : 3); pass++) {
      placer.placeAll();
    }
    Rebalance.run(energies, block.steps, block.cars, placer.excessKwh, TOLERANCE * placer.meanKwh);
    Crumbs.sweep(energies, block);
  }
}

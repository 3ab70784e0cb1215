package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * Cuts a plan's time steps into shorter <em>slots</em> wherever a car comes or goes, or the power
 * available on a circuit changes. This lets an optimiser that plans only an energy for each period
 * keep a power limit at every second: within a slot nothing changes, so constant powers keep a
 * limit if their energies do.
 */
final class Slots {
  // Beyond this many slots in all stays together, only some of the cuts are made. The optimum on
  // those slots is then a weaker bound, but still a true one.
  private static final long MOST_IN_ALL_STAYS = 1_000_000;

  private static final int FEW = 8;

  private Slots() {}

  static Cars cut(Cars cars, HardLimits hardLimits) {
    return cut(cars, List.of(hardLimits), MOST_IN_ALL_STAYS, Integer.MAX_VALUE);
  }

  /** The cars with only some steps cut, each into a few slots. */
  static Cars cutOnly(BitSet steps, Cars cars, HardLimits hardLimits) {
    return cars.cutAt(
        boundaries(cars, momentsOf(cars, List.of(hardLimits)), step -> steps.get(step) ? FEW : 1));
  }

  /**
   * The cars on slots, with a cap on the slots of all stays together and on the slots of the
   * horizon.
   */
  static Cars cut(Cars cars, List<HardLimits> rooms, long mostInAllStays, int mostSlots) {
    long[] moments = momentsOf(cars, rooms);
    long mostPerStep = Math.max(1, mostInAllStays / Math.max(1, cars.staySteps()));
    long[] seconds = boundaries(cars, moments, mostPerStep);
    while (seconds.length > mostSlots + 1L && mostPerStep > 1) {
      mostPerStep = Math.min(mostPerStep, mostSlots) * 3 / 4;
      seconds = boundaries(cars, moments, Math.max(1, mostPerStep));
    }
    return cars.cutAt(seconds);
  }

  /** The seconds at which a car comes or goes, or a room changes, in rising order. */
  private static long[] momentsOf(Cars cars, List<HardLimits> rooms) {
    return LongStream.concat(
            IntStream.range(0, cars.size)
                .boxed()
                .flatMapToLong(
                    car ->
                        LongStream.of(
                            cars.fromSecond(car, cars.first[car]),
                            cars.toSecond(car, cars.last[car]))),
            rooms.stream()
                .flatMap(
                    hardLimits ->
                        IntStream.range(0, hardLimits.site.count()).mapToObj(hardLimits::room))
                .flatMap(List::stream)
                .mapToLong(PowerSpan::start))
        .sorted()
        .distinct()
        .toArray();
  }

  private static long[] boundaries(Cars cars, long[] moments, long mostPerStep) {
    return boundaries(cars, moments, step -> mostPerStep);
  }

  private static long[] boundaries(Cars cars, long[] moments, IntToLongFunction mostPerStep) {
    LongStream.Builder seconds = LongStream.builder();
    for (int step = 0, from = 0, to; step < cars.slots; step++, from = to) {
      seconds.add(cars.openSecondOf(step));
      while (from < moments.length && moments[from] <= cars.openSecondOf(step)) {
        from++;
      }
      to = from;
      while (to < moments.length && moments[to] < cars.openSecondOf(step + 1)) {
        to++;
      }
      long parts = Math.min(mostPerStep.applyAsLong(step), to - from + 1L);
      for (long cut = 1; cut < parts; cut++) {
        seconds.add(moments[from - 1 + (int) (cut * (to - from + 1) / parts)]);
      }
    }
    return seconds.add(cars.openSecondOf(cars.slots)).build().toArray();
  }

  /** Sums energies on slots back into whole steps, for the same cars. */
  static StepEnergies joined(StepEnergies onSlots, Cars cars) {
    StepEnergies energies = new StepEnergies(cars);
    for (int car = 0; car < cars.size; car++) {
      for (int slot = onSlots.cars.first[car]; slot <= onSlots.cars.last[car]; slot++) {
        int step = onSlots.cars.stepOf(slot);
        energies.set(car, step, energies.kwh(car, step) + onSlots.kwh(car, slot));
      }
    }
    return energies;
  }

  /** Spreads each car's energy in a step evenly over its slots in that step. */
  static StepEnergies spread(StepEnergies energies, Cars onSlots) {
    StepEnergies spread = new StepEnergies(onSlots);
    for (int car = 0; car < onSlots.size; car++) {
      for (int slot = onSlots.first[car]; slot <= onSlots.last[car]; slot++) {
        int step = onSlots.stepOf(slot);
        double kwh = energies.kwh(car, step);
        spread.set(
            car,
            slot,
            kwh > 0
                ? kwh * onSlots.capacityKwh(car, slot) / energies.cars.capacityKwh(car, step)
                : 0);
      }
    }
    return spread;
  }
}

package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * Cuts steps wherever a car comes or goes, or a room changes. In such a slot, constant powers keep
 * a fuse if their energies do.
 */
final class Slots {
  // Beyond this many slots in all stays together, only some cuts are made. The bound is then
  // weaker, and still true.
  private static final long MOST_IN_ALL_STAYS = 1_000_000;

  private Slots() {}

  static Cars cut(Cars cars, HardLimits fuses) {
    return cut(cars, List.of(fuses), MOST_IN_ALL_STAYS, Integer.MAX_VALUE);
  }

  /** With at most so many slots in all stays, and in the horizon. */
  static Cars cut(Cars cars, List<HardLimits> rooms, long mostInAllStays, int mostSlots) {
    long[] moments =
        LongStream.concat(
                IntStream.range(0, cars.size)
                    .boxed()
                    .flatMapToLong(
                        car ->
                            LongStream.of(
                                cars.fromSecond(car, cars.first[car]),
                                cars.toSecond(car, cars.last[car]))),
                rooms.stream()
                    .flatMap(fuses -> IntStream.range(0, fuses.tree.size()).mapToObj(fuses::room))
                    .flatMap(List::stream)
                    .mapToLong(PowerSpan::start))
            .sorted()
            .distinct()
            .toArray();
    long mostPerStep = Math.max(1, mostInAllStays / Math.max(1, cars.staySteps()));
    long[] seconds = boundaries(cars, moments, mostPerStep);
    while (seconds.length > mostSlots + 1L && mostPerStep > 1) {
      mostPerStep = Math.min(mostPerStep, mostSlots) * 3 / 4;
      seconds = boundaries(cars, moments, Math.max(1, mostPerStep));
    }
    return cars.cutAt(seconds);
  }

  private static long[] boundaries(Cars cars, long[] moments, long mostPerStep) {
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
      long parts = Math.min(mostPerStep, to - from + 1L);
      for (long cut = 1; cut < parts; cut++) {
        seconds.add(moments[from - 1 + (int) (cut * (to - from + 1) / parts)]);
      }
    }
    return seconds.add(cars.openSecondOf(cars.slots)).build().toArray();
  }

  /** Energies on slots, summed for the same cars on whole steps. */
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
}

package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.limits.HardLimits;

/**
 * Does the work of a {@link LayoutPass} for thousands of cars behind a single limit, many times
 * faster. With so many cars, one is nearly always ready to start just when another ends, so a
 * simple queue wastes next to no power.
 *
 * <p>Time is cut into <em>periods</em>. Neighbouring steps form one period if the guide fills the
 * limit in each and the cars meet the same prices in them, so that it does not matter who charges
 * when. Any other step is a period of its own. Each car keeps its energy in each period, and a
 * {@link PowerQueue} decides when the car takes it.
 */
final class QueuePass {
  private static final int LEAST_CARS = 4000;
  // A step counts as full from this share of its room on.
  private static final double FULL_SHARE = 0.998;

  // Cars that could draw this many times the limit are no longer scarce.
  private static final double PLENTY = 2.5;

  private final LayoutGuide guide;
  private final Cars cars;
  private final HardLimits hardLimits;
  private final double[] guidedKwh;
  private final double dearestPrice;
  private final BitSet hasRoom = new BitSet();

  private QueuePass(LayoutGuide guide, HardLimits hardLimits) {
    this.guide = guide;
    this.hardLimits = hardLimits;
    cars = guide.energies().cars;
    guidedKwh = guide.energies().loadKwh();
    dearestPrice = Vectors.maxAbs(guide.prices()) + guide.tie();
    IntStream.range(0, cars.slots)
        .forEach(step -> hasRoom.set(step, guidedKwh[step] < FULL_SHARE * roomKwh(step)));
  }

  /** Whether only the connection can bind, and so many cars share it. */
  static boolean suits(Cars cars, BindingLimits binding) {
    return binding.limit.length == 1
        && cars.size >= LEAST_CARS
        && cars.staySteps() >= (long) cars.slots * LEAST_CARS / 8;
  }

  /**
   * The steps in which the cars that are plugged in could overdraw the limit, but at some time not
   * by far. Whether the limit can be filled then depends on just when cars come and go.
   */
  static BitSet scarceSteps(Cars cars, HardLimits hardLimits) {
    double[] throughoutKw = new double[cars.slots];
    double[] atSomeTimeKw = new double[cars.slots];
    for (int car = 0; car < cars.size; car++) {
      double kw = cars.maxPowerKw(car);
      for (int step = cars.first[car]; step <= cars.last[car]; step++) {
        atSomeTimeKw[step] += kw;
        throughoutKw[step] += step > cars.first[car] && step < cars.last[car] ? kw : 0;
      }
    }
    BitSet scarce = new BitSet();
    for (int step = 0; step < cars.slots; step++) {
      double roomKw =
          hardLimits.leastKw(
              Circuits.CONNECTION, cars.openSecondOf(step), cars.openSecondOf(step + 1));
      scarce.set(step, atSomeTimeKw[step] > roomKw && throughoutKw[step] < PLENTY * roomKw);
    }
    return scarce;
  }

  static Layout run(LayoutGuide guide, HardLimits hardLimits) {
    return new QueuePass(guide, hardLimits).run();
  }

  private Layout run() {
    int[] periodOfStep = periods();
    List<List<QueuedCar>> queued =
        Stream.<List<QueuedCar>>generate(ArrayList::new).limit(cars.slots).toList();
    int[] endOfPeriod = new int[cars.slots];
    IntStream.range(0, cars.slots).forEach(step -> endOfPeriod[periodOfStep[step]] = step + 1);
    for (int car = 0; car < cars.size; car++) {
      for (QueuedCar part : partsOf(car, periodOfStep, endOfPeriod)) {
        queued.get(periodOfStep[cars.horizon.stepAtSecond(part.from)]).add(part);
      }
    }
    Layout layout = new Layout(cars);
    // What a car has taken too much, or up to a second's energy too little. Its next period makes
    // up for that.
    double[] owed = new double[cars.size];
    for (int step = 0; step < cars.slots; step = endOfPeriod[step]) {
      List<QueuedCar> parts = queued.get(step);
      parts.forEach(part -> part.energy += owed[part.car]);
      if (!parts.isEmpty()) {
        PowerQueue.run(
            parts,
            hardLimits.room(
                Circuits.CONNECTION, cars.openSecondOf(step), cars.openSecondOf(endOfPeriod[step])),
            layout);
      }
      parts.forEach(part -> owed[part.car] = part.energy <= part.maxKw ? part.energy : 0);
      parts.clear();
    }
    return layout;
  }

  private double roomKwh(int step) {
    return hardLimits.roomKwh(
        Circuits.CONNECTION, cars.openSecondOf(step), cars.openSecondOf(step + 1));
  }

  /** For each step, the first step of its period. */
  private int[] periods() {
    BitSet startsOne = new BitSet();
    IntStream.concat(hasRoom.stream(), scarceSteps(cars, hardLimits).stream())
        .forEach(step -> startsOne.set(step, step + 2));
    for (int car = 0; car < cars.size; car++) {
      double[] worth = guide.worth()[car];
      // A first or last step's price is that of only a part of the step.
      for (int place = 2; place < worth.length - 1; place++) {
        if (Math.abs(worth[place] - worth[place - 1]) > guide.tie()) {
          startsOne.set(cars.first[car] + place);
        }
      }
    }
    return IntStream.range(0, cars.slots)
        .map(step -> Math.max(0, startsOne.previousSetBit(step)))
        .toArray();
  }

  /** A car's energy in each period in which it has any. */
  private List<QueuedCar> partsOf(int car, int[] periodOfStep, int[] endOfPeriod) {
    List<QueuedCar> parts = new ArrayList<>(4);
    double claim = claimOf(car);
    for (int first = cars.first[car], end; first <= cars.last[car]; first = end) {
      end = Math.min(cars.last[car] + 1, endOfPeriod[periodOfStep[first]]);
      double kwh = 0;
      for (int step = first; step < end; step++) {
        kwh += Math.max(0, guide.energies().kwh(car, step));
      }
      if (kwh > 1e-9) {
        parts.add(
            new QueuedCar(
                cars,
                car,
                cars.fromSecond(car, first),
                cars.toSecond(car, end - 1),
                3600 * kwh,
                claim));
      }
    }
    avoidBriefRuns(parts);
    for (int index = 1; index < parts.size(); index++) {
      parts.get(index - 1).goesOn = parts.get(index).from == parts.get(index - 1).until;
    }
    return parts;
  }

  /**
   * A car's claim rises with its priority, and among equals with the price at which it could make
   * up for lost energy in a step that has room.
   */
  private double claimOf(int car) {
    double price = 2 * dearestPrice;
    for (int step = cars.first[car]; step <= cars.last[car]; step++) {
      if (hasRoom.get(step)
          && cars.capacityKwh(car, step) - guide.energies().kwh(car, step)
              > cars.innerKwh[car] / 2) {
        price = Math.min(price, guide.prices()[step]);
      }
    }
    return cars.priority(car) + price / (4 * dearestPrice);
  }

  /**
   * Energy that is too little for a run goes to another period of the car, or is made up from one.
   */
  private void avoidBriefRuns(List<QueuedCar> parts) {
    Comparator<QueuedCar> byPrice =
        Comparator.comparingDouble(
            part ->
                guide
                    .worth()[part.car][
                    cars.horizon.stepAtSecond(part.from) - cars.first[part.car]]);
    for (QueuedCar small : List.copyOf(parts)) {
      double lacking = small.shortestRun() - small.energy;
      boolean isTooShort = small.until - small.from < Layout.SHORTEST_SECONDS;
      if ((lacking > 0 || isTooShort) && parts.stream().noneMatch(small::formsOneRunWith)) {
        Optional<QueuedCar> taker =
            parts.stream()
                .filter(other -> !other.equals(small) && other.spareEnergy() >= small.energy)
                .min(byPrice);
        Optional<QueuedCar> giver =
            parts.stream()
                .filter(other -> !isTooShort && other.energy - lacking >= other.shortestRun())
                .max(byPrice.thenComparingDouble(QueuedCar::spareEnergy));
        if (taker.isPresent()) {
          taker.get().energy += small.energy;
          parts.remove(small);
        } else if (giver.isPresent()) {
          giver.get().energy -= lacking;
          small.energy += lacking;
        }
      }
    }
  }
}

package org.flexhedra.domain.internal.model.cars;

import java.util.Arrays;
import org.flexhedra.domain.internal.Memory;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Parallel;

/**
 * Every car's schedule, as its kWh in each step of its stay. The energy is negative where a car
 * discharges.
 *
 * <p>A large fleet would not fit in one array, so cars are stored in <em>pages</em>. A hot loop
 * reads a car's energy in a step as {@code page(car)[base(car) + step]}.
 */
public final class StepEnergies {
  private static final int PAGE_BITS = 12;
  private static final int CARS_PER_PAGE = 1 << PAGE_BITS;
  private static final int OTHER_BYTES_PER_CAR = 160;

  public final Cars cars;
  private final double[][] pages;
  private final int[] base;

  /** Schedules in which every car is idle. */
  public StepEnergies(Cars cars) {
    requireMemory(cars);
    this.cars = cars;
    this.base = new int[cars.size];
    this.pages = new double[(cars.size + CARS_PER_PAGE - 1) >> PAGE_BITS][];
    Parallel.forEach(cars.size, CARS_PER_PAGE, this::allocatePage);
  }

  /** Each car's minimum, evenly over its stay. */
  public static StepEnergies evenly(Cars cars) {
    StepEnergies energies = new StepEnergies(cars);
    for (int car = 0; car < cars.size; car++) {
      double share = cars.leastKwh[car] > 0 ? cars.leastKwh[car] / cars.capacityKwh(car) : 0;
      for (int step = cars.first[car]; step <= cars.last[car]; step++) {
        energies.set(car, step, Math.min(1, share) * cars.capacityKwh(car, step));
      }
    }
    return energies;
  }

  /** Refuses cars whose schedules will not fit in the heap. */
  public static void requireMemory(Cars cars) {
    long bytes = Double.BYTES * cars.staySteps() + (long) OTHER_BYTES_PER_CAR * cars.size;
    if (!Memory.fits(bytes)) {
      throw Memory.refusal(
          bytes, "Schedules for " + Numbers.count(cars.size) + " cars on these steps");
    }
  }

  private void allocatePage(int from, int to) {
    int used = 0;
    for (int car = from; car < to; car++) {
      base[car] = used - cars.first[car];
      used += cars.staySteps(car);
    }
    pages[from >> PAGE_BITS] = new double[used];
  }

  public double[] page(int car) {
    return pages[car >> PAGE_BITS];
  }

  public int base(int car) {
    return base[car];
  }

  /** A car's energy in a step of its stay. */
  public double kwh(int car, int step) {
    return page(car)[base[car] + step];
  }

  public void set(int car, int step, double kwh) {
    page(car)[base[car] + step] = kwh;
  }

  /** A car's energy in its whole stay. */
  public double totalKwh(int car) {
    double[] page = page(car);
    double total = 0;
    for (int slot = base[car] + cars.first[car]; slot <= base[car] + cars.last[car]; slot++) {
      total += page[slot];
    }
    return total;
  }

  /** The energy that a car gives back in its whole stay. */
  public double dischargedKwh(int car) {
    double kwh = 0;
    for (int step = cars.first[car]; step <= cars.last[car]; step++) {
      kwh -= Math.min(0, kwh(car, step));
    }
    return kwh;
  }

  /**
   * A car's net gain after losses: the kWh at the charger that would leave the car equally full by
   * charging alone. It is negative if the car leaves emptier than it came.
   */
  public double keptKwh(int car) {
    double efficiency = cars.efficiency(car);
    return totalKwh(car)
        - (efficiency < 1 ? dischargedKwh(car) * (1 / (efficiency * efficiency) - 1) : 0);
  }

  /**
   * What a vehicle brings into a stay from its earlier stays, beyond the least that it can arrive
   * with. It is 0 for other cars.
   */
  public double carriedKwh(int car) {
    return cars.carriedKwh(car, this::keptKwh);
  }

  /** What a car has at the end of its stay: its own gain, and what it has carried in. */
  public double heldKwh(int car) {
    return keptKwh(car) + carriedKwh(car);
  }

  /** What a car holds when a step of its stay begins. */
  public double heldKwhBefore(int car, int step) {
    double kwh = carriedKwh(car);
    double share = cars.efficiency(car);
    for (int past = cars.first[car]; past < step; past++) {
      kwh += kwh(car, past) / (kwh(car, past) < 0 ? share * share : 1);
    }
    return kwh;
  }

  /**
   * What a car lacks of the minimum that it has among {@code asked}. It is negative if the car has
   * more.
   */
  public double missingKwh(Cars asked, int car) {
    return asked.leastKeptKwh(car) - keptKwh(car) - asked.carriedKwh(car, this::keptKwh);
  }

  /**
   * A copy of the schedules of the first {@code first.size} cars, which must have the same stays as
   * the cars of {@code first}.
   */
  public StepEnergies ofFirst(Cars first) {
    StepEnergies energies = new StepEnergies(first);
    for (int car = 0; car < first.size; car++) {
      energies.copy(car, this, car);
    }
    return energies;
  }

  /**
   * Gives a car the schedule of car {@code other} in {@code from}, which must have the same stay.
   */
  public void copy(int car, StepEnergies from, int other) {
    System.arraycopy(
        from.page(other),
        from.base(other) + cars.first[car],
        page(car),
        base(car) + cars.first[car],
        cars.staySteps(car));
  }

  /** Takes all of a car's energy away. */
  public void clear(int car) {
    Arrays.fill(page(car), base(car) + cars.first[car], base(car) + cars.last[car] + 1, 0);
  }

  /** Adds a car's energy in each step to {@code loadKwh}. */
  public void addTo(double[] loadKwh, int car) {
    double[] page = page(car);
    int offset = base[car];
    for (int step = cars.first[car], last = cars.last[car]; step <= last; step++) {
      loadKwh[step] += page[offset + step];
    }
  }

  /** The energy of all cars together in each step. */
  public double[] loadKwh() {
    return Parallel.sum(cars.size, cars.slots, (car, loadKwh) -> addTo(loadKwh, car));
  }
}

package org.flexhedra.benchmarks.work;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.time.Horizon;

/**
 * The paper's car: it needs exactly its energy in the steps from {@code first} up to but not
 * including {@code end}, and takes at most {@code stepKwh} in each.
 */
public record WholeStepCar(int first, int end, double stepKwh, double energyKwh) {
  /** A day's cars as in the paper's section VI-B. Each has two steps or more, and so a choice. */
  public static List<WholeStepCar> draw(int count, int steps, long seed) {
    Random random = new Random(seed);
    List<WholeStepCar> cars = new ArrayList<>();
    while (cars.size() < count) {
      int one = random.nextInt(steps + 1);
      int other = random.nextInt(steps + 1);
      int length = Math.abs(one - other);
      if (length >= 2) {
        double stepKwh = (0.5 + 2.5 * random.nextDouble()) * 24 / steps;
        cars.add(
            new WholeStepCar(
                Math.min(one, other),
                Math.max(one, other),
                stepKwh,
                random.nextDouble() * length * stepKwh));
      }
    }
    return cars;
  }

  public static Fleet fleet(List<WholeStepCar> cars, Horizon horizon) {
    Fleet.Builder fleet = Fleet.builder();
    int number = 0;
    for (WholeStepCar car : cars) {
      fleet.add(
          Session.builder("car-" + ++number)
              .arrival(horizon.startOf(car.first))
              .departure(horizon.startOf(car.end))
              .maxPowerKw(car.stepKwh / horizon.stepHours())
              .energyKwh(car.energyKwh)
              .build());
    }
    return fleet.build();
  }

  public int length() {
    return end - first;
  }

  /** The most that it can take in any {@code count} of its steps. */
  public double mostKwh(int count) {
    return Math.min(energyKwh, count * stepKwh);
  }

  /** The least that it must take in any {@code count} of its steps. */
  public double leastKwh(int count) {
    return energyKwh - mostKwh(length() - count);
  }
}

package org.flexhedra.domain.internal.model.layers;

import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Placement;

/**
 * Finds the part of a car that comes and goes in the middle of a step. An aggregate keeps these
 * parts beside its {@link Envelope}, so that {@link EqualCars} can turn it into cars again.
 *
 * <p>Any car is exactly the sum of three smaller cars: two on whole steps, and one that has half of
 * its first step and half of its last. Where the car's energy is a range, the third cannot be
 * written as cars on whole steps, and the envelope's two tables do not show it. It is kept as
 * layers on steps of half the length. See "From an aggregate back to cars" in docs/method.md.
 */
public final class HalfSteps {
  private HalfSteps() {}

  /** No such parts, for a horizon of some steps. */
  public static Envelope none(int steps) {
    return new Envelope(new LayerTable(2 * steps).toLayers());
  }

  /** The parts of some cars. */
  public static Envelope of(Cars cars) {
    LayerTable most = new LayerTable(2 * cars.horizon.steps());
    LayerTable least = new LayerTable(2 * cars.horizon.steps());
    for (int car = 0; car < cars.size; car++) {
      addCar(
          new Edges(
              cars.first[car],
              cars.last[car],
              cars.firstKwh[car],
              cars.lastKwh[car],
              cars.innerKwh[car]),
          cars.leastKwh[car],
          cars.mostKwh[car],
          least,
          most);
    }
    return Envelope.between(most.toLayers(), least.toLayers());
  }

  /** Gives one car's part, at the car's least and at its most energy. */
  static void addCar(Placement car, LayerSink least, LayerSink most) {
    addCar(
        new Edges(car.first, car.last, car.firstKwh, car.lastKwh, car.innerKwh),
        car.leastKwh,
        car.mostKwh,
        least,
        most);
  }

  private record Edges(int first, int last, double firstKwh, double lastKwh, double innerKwh) {}

  private static void addCar(
      Edges car, double leastKwh, double mostKwh, LayerSink least, LayerSink most) {
    if (car.first < car.last
        && leastKwh > 0
        && leastKwh < mostKwh
        && car.firstKwh < car.innerKwh
        && car.lastKwh < car.innerKwh) {
      addPart(car, leastKwh, least);
      addPart(car, mostKwh, most);
    }
  }

  /**
   * As the car's energy rises by one full step, each of its three parts takes its turn. This part
   * has two turns, of half a step each: one ends at the smaller of the car's two edges, and the
   * other starts at the larger.
   */
  private static void addPart(Edges car, double energyKwh, LayerSink sink) {
    double smaller = Math.min(car.firstKwh, car.lastKwh) / car.innerKwh;
    double larger = Math.max(car.firstKwh, car.lastKwh) / car.innerKwh;
    double turn = Math.min(smaller, 1 - larger);
    double fullSteps = energyKwh / car.innerKwh;
    double fraction = fullSteps - Math.floor(fullSteps);
    double taken =
        2 * turn * Math.floor(fullSteps)
            + Math.max(0, Math.min(turn, fraction - (smaller - turn)))
            + Math.max(0, Math.min(turn, fraction - larger));
    double kwh = turn * car.innerKwh;
    sink.addCar(2 * car.first + 1, 2 * car.last, kwh, kwh, kwh, taken * car.innerKwh);
  }
}

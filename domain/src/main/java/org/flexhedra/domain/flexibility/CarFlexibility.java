package org.flexhedra.domain.flexibility;

import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.model.cars.Placement;
import org.flexhedra.domain.time.Horizon;

/**
 * All the ways in which one session can charge on a horizon (equation 3 of Mukhi and Abate, with
 * partial steps and an energy range). A session outside the horizon can only take nothing.
 */
public final class CarFlexibility implements FlexibilitySet {
  private static final double RELATIVE_TOLERANCE = 1e-9;

  private final int steps;
  private final Placement car;

  private CarFlexibility(int steps, Placement car) {
    this.steps = steps;
    this.car = car;
  }

  /** The session's set, with its stay counted to the second. */
  public static CarFlexibility of(Session session, Horizon horizon) {
    return of(session, horizon, StayRounding.EXACT);
  }

  /** The session's set. */
  public static CarFlexibility of(Session session, Horizon horizon, StayRounding rounding) {
    Placement car = new Placement(horizon, rounding == StayRounding.WHOLE_STEPS);
    car.place(session);
    return new CarFlexibility(horizon.steps(), car);
  }

  @Override
  public int steps() {
    return steps;
  }

  /** The most that the car can take in one step, whatever its energy. */
  public double capacityKwh(int step) {
    return car.capacityKwh(step);
  }

  @Override
  public double[] vertex(int[] order) {
    Orders.require(order, order.length == steps ? steps : steps + 1);
    double[] vertex = new double[order.length];
    double leftKwh = car.mostKwh;
    for (int element : order) {
      double capacity = element == steps ? car.mostKwh - car.leastKwh : capacityKwh(element);
      vertex[element] = Math.min(leftKwh, capacity);
      leftKwh -= vertex[element];
    }
    return vertex;
  }

  /** Whether the car can take these kWh, one for each step, within a relative 1e-9. */
  public boolean contains(double[] energyKwh) {
    if (energyKwh.length != steps) {
      throw new InvalidInputException(
          "The profile has " + energyKwh.length + " steps, but the horizon has " + steps + ".");
    }
    double tolerance = RELATIVE_TOLERANCE * car.mostKwh;
    double total = 0;
    for (int step = 0; step < steps; step++) {
      if (energyKwh[step] < -tolerance || energyKwh[step] > capacityKwh(step) + tolerance) {
        return false;
      }
      total += energyKwh[step];
    }
    return total >= car.leastKwh - tolerance && total <= car.mostKwh + tolerance;
  }

  /**
   * The set as a permutahedron over the steps of the stay (Theorem 1).
   *
   * @throws InvalidInputException if the car has a partial step or an energy range
   */
  public Permutahedron permutahedron() {
    if (car.firstKwh != car.innerKwh || car.lastKwh != car.innerKwh || car.leastKwh < car.mostKwh) {
      throw new InvalidInputException(
          "Only a car with whole steps and a fixed energy is one permutahedron. Use"
              + " StayRounding.WHOLE_STEPS, and no minimum energy.");
    }
    return Permutahedron.ofCar(car.last - car.first + 1, car.innerKwh, car.mostKwh);
  }
}

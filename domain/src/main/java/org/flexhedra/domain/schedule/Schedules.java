package org.flexhedra.domain.schedule;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.time.Horizon;

/**
 * A schedule for each session that touches the horizon. Cars count from 0, in the fleet's order.
 * Schedules never change, and are safe to read from several threads.
 */
public final class Schedules {
  private final Cars cars;
  private final StepEnergies energies;
  private final Runs runs;

  /** Wraps the stored form. */
  @Internal
  public Schedules(StepEnergies energies, Runs runs) {
    this.cars = energies.cars;
    this.energies = energies;
    this.runs = runs;
  }

  /** The steps that the schedules are on. */
  public Horizon horizon() {
    return cars.horizon;
  }

  /** The number of cars. */
  public int size() {
    return cars.size;
  }

  /** The number of the car with this id, unless it is unknown or outside the horizon. */
  public OptionalInt indexOf(String id) {
    int car = Arrays.binarySearch(cars.session, 0, cars.size, cars.fleet.indexOf(id).orElse(-1));
    return car < 0 ? OptionalInt.empty() : OptionalInt.of(car);
  }

  /** A car's session, as it was given. */
  public Session session(int car) {
    return cars.fleet.session(cars.session[checked(car)]);
  }

  /** The energy that a car gets. */
  public double energyKwh(int car) {
    return energies.totalKwh(checked(car));
  }

  /** The energy that a car gets in each step of the horizon. */
  public double[] energyKwhPerStep(int car) {
    double[] energyKwh = new double[cars.horizon.steps()];
    energies.addTo(energyKwh, checked(car));
    return energyKwh;
  }

  /** When a car charges, in order of time, with equal neighbours joined and idle time left out. */
  public List<Run> runs(int car) {
    List<Run> list = new ArrayList<>();
    runs.forEach(
        checked(car),
        (start, end, powerKw) ->
            list.add(new Run(Instant.ofEpochSecond(start), Instant.ofEpochSecond(end), powerKw)));
    return list;
  }

  /** The stored cars. */
  @Internal
  public Cars cars() {
    return cars;
  }

  /** The runs, with no object for each. */
  @Internal
  public Runs rawRuns() {
    return runs;
  }

  private int checked(int car) {
    return Objects.checkIndex(car, cars.size);
  }
}

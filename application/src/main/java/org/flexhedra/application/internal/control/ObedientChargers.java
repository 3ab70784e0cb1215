package org.flexhedra.application.internal.control;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * The chargers of a replay. Each draws exactly the runs that it was last given, while its car is
 * plugged in.
 */
final class ObedientChargers {
  private final Map<String, List<PowerSpan>> runsById = new HashMap<>();

  /** Replaces the runs of each changed car from the revision's time on. */
  void follow(Revision revision) {
    for (Revision.Change change : revision.changes()) {
      List<PowerSpan> runs =
          PowerSpan.between(
              runsById.getOrDefault(change.id(), List.of()), Long.MIN_VALUE, revision.plannedAt());
      change.after().forEach(run -> PowerSpan.append(runs, run));
      runsById.put(change.id(), runs);
    }
  }

  /** Whether a car has been told to draw or give anything after a second. */
  boolean runsAfter(String id, long second) {
    List<PowerSpan> runs = runsById.getOrDefault(id, List.of());
    return !runs.isEmpty() && runs.get(runs.size() - 1).end() > second;
  }

  /** What a car drew during its real stay. */
  List<PowerSpan> drawn(Cars cars, int car) {
    return PowerSpan.between(
        runsById.getOrDefault(cars.id(car), List.of()),
        cars.fromSecond(car, cars.first[car]),
        cars.toSecond(car, cars.last[car]));
  }

  /** What each car drew in each step of its real stay. */
  StepEnergies energies(Cars cars) {
    StepEnergies energies = new StepEnergies(cars);
    for (int car = 0; car < cars.size; car++) {
      List<PowerSpan> runs = drawn(cars, car);
      for (int step = cars.first[car]; step <= cars.last[car]; step++) {
        energies.set(
            car,
            step,
            PowerSpan.kwhOf(
                PowerSpan.between(runs, cars.fromSecond(car, step), cars.toSecond(car, step))));
      }
    }
    return energies;
  }
}

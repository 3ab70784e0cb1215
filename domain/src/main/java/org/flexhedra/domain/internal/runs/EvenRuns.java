package org.flexhedra.domain.internal.runs;

import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.cars.StepEnergies;

/**
 * Delivers each step's energy at one power, over the part of the step that the car is there, or a
 * shorter part if its minimum power demands.
 */
public final class EvenRuns implements Runs {
  private final StepEnergies energies;

  public EvenRuns(StepEnergies energies) {
    this.energies = energies;
  }

  @Override
  public void forEach(int car, Sink sink) {
    Cars cars = energies.cars;
    RunJoiner joiner = new RunJoiner(sink);
    if (cars.minPowerKw(car) > 0) {
      new MinPowerRuns(energies, car).addTo(joiner);
      joiner.finish();
      return;
    }
    for (int step = cars.first[car]; step <= cars.last[car]; step++) {
      double kwh = energies.kwh(car, step);
      if (kwh > 0) {
        long from = cars.fromSecond(car, step);
        long to = cars.toSecond(car, step);
        joiner.add(from, to, kwh * 3600 / (to - from));
      }
    }
    joiner.finish();
  }
}

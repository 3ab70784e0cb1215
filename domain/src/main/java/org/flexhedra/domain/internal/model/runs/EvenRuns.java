package org.flexhedra.domain.internal.model.runs;

import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.OneWayStretches;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * Turns each car's energy per step into its final schedule of <em>runs</em>, times of constant
 * power. It spreads each step's energy evenly over the time that the car is plugged in. If that
 * power would be below the car's minimum, {@link MinPowerRuns} shortens the run.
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
    boolean discharges = cars.maxDischargeKw(car) > 0 && cars.kind == Cars.Kind.STAY;
    if (discharges && cars.minDischargeKw(car) > 0) {
      double[] owedKwSeconds = {0};
      OneWayStretches.forEach(
          energies,
          car,
          (from, to, gives) -> {
            // Rounding to whole seconds leaves a remainder. It is converted to stored energy, and
            // made up in the next stretch.
            double stored = gives ? -1 / cars.efficiency(car) : cars.efficiency(car);
            MinPowerRuns runs =
                new MinPowerRuns(energies, car, from, to, gives, owedKwSeconds[0] / stored);
            owedKwSeconds[0] = runs.owedKwSeconds() * stored;
            runs.addTo(joiner);
          });
    } else if (cars.minPowerKw(car) > 0) {
      new MinPowerRuns(energies, car, cars.first[car], cars.last[car], false, 0).addTo(joiner);
    } else {
      addSteps(car, discharges, joiner);
    }
    joiner.finish();
  }

  private void addSteps(int car, boolean discharges, RunJoiner joiner) {
    Cars cars = energies.cars;
    double[] page = energies.page(car);
    int base = energies.base(car);
    int first = cars.first[car];
    int last = cars.last[car];
    // Looked up once for the whole stay, as this runs for every row of a large plan.
    long arrival = cars.fromSecond(car, first);
    long ready = cars.toSecond(car, last);
    for (int step = first; step <= last; step++) {
      double kwh = page[base + step];
      if (kwh > 0 || (discharges && kwh < 0)) {
        long from = Math.max(arrival, cars.openSecondOf(step));
        long to = Math.min(ready, cars.openSecondOf(step + 1));
        joiner.add(from, to, kwh * 3600 / (to - from));
      }
    }
  }
}

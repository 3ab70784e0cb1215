package org.flexhedra.domain.internal.program;

import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.cars.StepEnergies;
import org.flexhedra.domain.solver.Program;

/**
 * The per-car program (equation 4 of the paper). A variable is a car's energy in a step, in its own
 * full steps.
 */
final class Direct implements Formulation {
  private final Cars cars;
  private final int[] firstVariable;

  Direct(Cars cars) {
    this.cars = cars;
    firstVariable = new int[cars.size];
  }

  @Override
  public Program.Size size() {
    long variables = cars.staySteps();
    return new Program.Size(variables, cars.size, 2 * variables, false);
  }

  @Override
  public void addTo(Program.Builder program, StepSums sums) {
    for (int car = 0; car < cars.size; car++) {
      if (cars.mostKwh[car] > 0) {
        double fullKwh = cars.innerKwh[car];
        int[] own = new int[cars.staySteps(car)];
        for (int place = 0; place < own.length; place++) {
          int step = cars.first[car] + place;
          own[place] = program.variable(0, cars.capacityKwh(car, step) / fullKwh, 0);
          sums.add(step, own[place], fullKwh);
        }
        program.row(
            cars.leastKwh[car] / fullKwh,
            cars.mostKwh[car] / fullKwh,
            own,
            Vectors.filled(own.length, 1));
        firstVariable[car] = own[0];
        sums.endGroup();
      }
    }
  }

  @Override
  public StepEnergies energies(Cars same, double[] values) {
    StepEnergies energies = new StepEnergies(same);
    for (int car = 0; car < cars.size; car++) {
      for (int place = 0; place < cars.staySteps(car) && cars.mostKwh[car] > 0; place++) {
        energies.set(
            car, cars.first[car] + place, values[firstVariable[car] + place] * cars.innerKwh[car]);
      }
    }
    return energies;
  }
}

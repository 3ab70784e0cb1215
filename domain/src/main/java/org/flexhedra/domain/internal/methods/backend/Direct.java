package org.flexhedra.domain.internal.methods.backend;

import java.util.HashMap;
import java.util.Map;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.site.Network;
import org.flexhedra.domain.solver.Program;

/**
 * Writes the charging problem for an external solver in the textbook way: as a linear or quadratic
 * program with a variable for each car's energy in each time step. This is the planning method
 * {@code direct}. It grows with the fleet, and is the reference for the faster methods.
 *
 * <p>It is equation 4 of Mukhi and Abate, "An Exact Characterisation of Flexibility in Populations
 * of Electric Vehicles". A car's variables are in units of a step at its full power, and a circuit
 * has a variable for its load in each step.
 */
final class Direct implements Formulation {
  private final Cars cars;
  private final Network network;
  private final double unitKwh;
  private final int[] firstVariable;

  Direct(Cars cars, Network network, double unitKwh) {
    this.cars = cars;
    this.network = network;
    this.unitKwh = unitKwh;
    firstVariable = new int[cars.size];
  }

  @Override
  public Program.Size size() {
    int inner = network.size - network.steps - 1;
    long variables = cars.staySteps() + inner;
    return new Program.Size(variables, (long) cars.size + inner, 2 * variables, false);
  }

  @Override
  public void addTo(Program.Builder program, StepSums sums) {
    Map<Integer, StepSums.Sum> inner = new HashMap<>();
    for (int car = 0; car < cars.size; car++) {
      if (cars.mostKwh[car] > 0) {
        double fullKwh = cars.innerKwh[car];
        int[] own = new int[cars.staySteps(car)];
        for (int place = 0; place < own.length; place++) {
          int step = cars.first[car] + place;
          own[place] = program.variable(0, cars.capacityKwh(car, step) / fullKwh, 0);
          add(network.shift(car) + step, own[place], fullKwh, sums, inner);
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
    for (int element = network.size - 1; element > network.steps; element--) {
      StepSums.Sum sum = inner.get(element);
      if (sum != null) {
        int load = program.variable(0, network.roomKwh[element] / unitKwh, 0);
        sum.equate(load, program);
        add(network.parent[element], load, unitKwh, sums, inner);
      }
    }
  }

  private void add(
      int element, int variable, double kwh, StepSums sums, Map<Integer, StepSums.Sum> inner) {
    if (element < network.steps) {
      sums.add(element, variable, kwh);
    } else {
      inner.computeIfAbsent(element, own -> new StepSums.Sum()).add(variable, kwh / unitKwh);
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

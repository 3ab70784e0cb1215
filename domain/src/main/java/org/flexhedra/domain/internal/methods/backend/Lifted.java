package org.flexhedra.domain.internal.methods.backend;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.flexibility.Permutahedron;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.layers.Layers;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.solver.Program;
import org.jspecify.annotations.Nullable;

/**
 * Writes the charging problem for an external solver as a linear or quadratic program whose size
 * does not depend on the number of cars, by treating all cars that are plugged in for the same time
 * steps as one. This is the planning method {@code lifted}.
 *
 * <p>It is equation 18 of Mukhi and Abate, "An Exact Characterisation of Flexibility in Populations
 * of Electric Vehicles", and needs whole steps and fixed energies. Cars with the same
 * <em>window</em>, the steps in which they are plugged in, are summed: their load is a doubly
 * stochastic matrix of variables times the load of charging at once. A car follows its window's
 * matrix times its own such load (Theorem 3).
 */
final class Lifted implements Formulation {

  private final Map<Window, double[]> summedKwh = new LinkedHashMap<>();
  private final Map<Window, Integer> firstVariable = new HashMap<>();

  private record Window(int first, int length) {}

  /**
   * Builds on the summed fleet. The cars, if given, are only checked for whole steps and fixed
   * energies.
   */
  Lifted(Envelope fleet, @Nullable Cars cars) {
    for (int car = 0; cars != null && car < cars.size; car++) {
      if (cars.mostKwh[car] > 0) {
        requireWholeAndFixed(cars, car);
      }
    }
    if (fleet.hasRanges()) {
      throw new InvalidInputException(
          "The method lifted needs fixed energies, and this aggregate has ranges. Use "
              + Option.METHOD
              + " auto.");
    }
    Layers layers = fleet.most;
    for (int layer = 0; layer < layers.size(); layer++) {
      double[] sum =
          summedKwh.computeIfAbsent(
              new Window(layers.first(layer), layers.last(layer) - layers.first(layer) + 1),
              window -> new double[window.length]);
      for (int entry = 0; entry < layers.count(layer); entry++) {
        sum[entry] += layers.kwh(layer);
      }
    }
  }

  private static void requireWholeAndFixed(Cars cars, int car) {
    if (cars.firstKwh[car] != cars.innerKwh[car] || cars.lastKwh[car] != cars.innerKwh[car]) {
      throw new InvalidInputException(
          "The method lifted needs whole steps, and session "
              + cars.id(car)
              + " arrives or leaves inside one. Add "
              + Option.WHOLE_STEPS
              + ", or use "
              + Option.METHOD
              + " auto.");
    }
    if (cars.leastKwh[car] < cars.mostKwh[car]) {
      throw new InvalidInputException(
          ("The method lifted needs fixed energies, and session %s may take %s to %s kWh in the"
                  + " horizon. Give it one energy and an "
                  + Option.END
                  + " after its departure, or use "
                  + Option.METHOD
                  + " auto.")
              .formatted(
                  cars.id(car),
                  Numbers.plain(cars.leastKwh[car]),
                  Numbers.plain(cars.mostKwh[car])));
    }
  }

  private static Window windowOf(Cars cars, int car) {
    return new Window(cars.first[car], cars.staySteps(car));
  }

  private static double[] vectorOf(Cars cars, int car) {
    return Permutahedron.ofCar(cars.staySteps(car), cars.innerKwh[car], cars.mostKwh[car])
        .monotoneVertex();
  }

  @Override
  public Program.Size size() {
    long variables =
        summedKwh.keySet().stream().mapToLong(window -> (long) window.length * window.length).sum();
    long rows = summedKwh.keySet().stream().mapToLong(window -> 2L * window.length - 1).sum();
    return new Program.Size(variables, rows, 3 * variables, false);
  }

  @Override
  public void addTo(Program.Builder program, StepSums sums) {
    summedKwh.forEach(
        (window, kwh) -> {
          int length = window.length;
          int[][] byStep = new int[length][length];
          int[][] byEntry = new int[length][length];
          for (int place = 0; place < length; place++) {
            for (int entry = 0; entry < length; entry++) {
              int variable = program.variable(0, Double.POSITIVE_INFINITY, 0);
              byStep[place][entry] = variable;
              byEntry[entry][place] = variable;
              if (kwh[entry] > 0) {
                sums.add(window.first + place, variable, kwh[entry]);
              }
            }
          }
          firstVariable.put(window, byStep[0][0]);
          sums.endGroup();
          double[] ones = Vectors.filled(length, 1);
          for (int index = 0; index < length; index++) {
            program.row(1, 1, byStep[index], ones);
            // The last column's sum follows from the others.
            if (index + 1 < length) {
              program.row(1, 1, byEntry[index], ones);
            }
          }
        });
  }

  @Override
  public StepEnergies energies(Cars cars, double[] values) {
    StepEnergies energies = new StepEnergies(cars);
    for (int car = 0; car < cars.size; car++) {
      if (cars.mostKwh[car] > 0) {
        double[] own = vectorOf(cars, car);
        int from = Objects.requireNonNull(firstVariable.get(windowOf(cars, car)));
        for (int place = 0; place < own.length; place++, from += own.length) {
          energies.set(
              car,
              cars.first[car] + place,
              Vectors.dot(own, Arrays.copyOfRange(values, from, from + own.length)));
        }
      }
    }
    return energies;
  }
}

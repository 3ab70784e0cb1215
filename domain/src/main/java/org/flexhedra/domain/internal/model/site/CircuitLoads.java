package org.flexhedra.domain.internal.model.site;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * Computes the load that the cars' schedules put on each circuit in each step, including the
 * circuits below it, as for checking the limits. To save memory, it keeps only one array of steps
 * for each depth of the circuit tree.
 */
public final class CircuitLoads {
  private CircuitLoads() {}

  /**
   * Takes a circuit's kWh in each step, which are 0 outside {@code from} to {@code to}. The array
   * is used again.
   */
  @FunctionalInterface
  public interface Sink {
    void load(int circuit, double[] kwh, int from, int to);
  }

  /** The energy through each circuit that has any, the connection too. */
  public static Map<Integer, double[]> byCircuit(Circuits tree, StepEnergies energies) {
    Map<Integer, double[]> loads = new HashMap<>(Map.of(Circuits.CONNECTION, energies.loadKwh()));
    forEach(
        tree,
        energies,
        (circuit, kwh, from, to) -> {
          if (from <= to) {
            loads.put(circuit, kwh.clone());
          }
        });
    return loads;
  }

  /**
   * The energy on each line that has a limit, by that limit's number. With {@code export}, only
   * what counts against a limit on feeding in is added up.
   */
  public static Map<Integer, double[]> byLine(
      SiteLimits site, StepEnergies energies, boolean export) {
    if (!site.hasLines()) {
      return Map.of();
    }
    DeviceLimits devices = DeviceLimits.of(site, energies.cars, export);
    return site.lines()
        .boxed()
        .collect(Collectors.toMap(line -> line, line -> devices.loadOn(line, energies)));
  }

  /** Gives each circuit after those below it, and leaves the connection out. */
  public static void forEach(Circuits tree, StepEnergies energies, Sink sink) {
    if (tree.size() == 1) {
      return;
    }
    Cars cars = energies.cars;
    CarCircuits placed = new CarCircuits(tree, cars);
    List<double[]> byDepth = new ArrayList<>();
    int[] from = new int[tree.size()];
    int[] to = new int[tree.size()];
    Arrays.fill(from, cars.slots);
    Arrays.fill(to, -1);
    for (int circuit = tree.size() - 1; circuit > Circuits.CONNECTION; circuit--) {
      while (byDepth.size() <= tree.depth(circuit)) {
        byDepth.add(new double[cars.slots]);
      }
      double[] kwh = byDepth.get(tree.depth(circuit));
      for (int car : placed.on(circuit)) {
        energies.addTo(kwh, car);
        from[circuit] = Math.min(from[circuit], cars.first[car]);
        to[circuit] = Math.max(to[circuit], cars.last[car]);
      }
      sink.load(circuit, kwh, from[circuit], to[circuit]);
      double[] above = byDepth.get(tree.depth(circuit) - 1);
      for (int step = from[circuit]; step <= to[circuit]; step++) {
        above[step] += kwh[step];
        kwh[step] = 0;
      }
      int parent = tree.parent(circuit);
      from[parent] = Math.min(from[parent], from[circuit]);
      to[parent] = Math.max(to[parent], to[circuit]);
    }
  }
}

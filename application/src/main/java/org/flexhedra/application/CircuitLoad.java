package org.flexhedra.application;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.site.CircuitLoads;
import org.flexhedra.domain.internal.model.site.SiteLimits;

/** What a plan puts on one circuit or on the connection, beside its limits. */
public final class CircuitLoad {
  private final StepGoal goal;
  private final int circuit;
  private final int from;
  // Only the steps in which it has cars, as a large site has many circuits with few.
  private final double[] fleetKwh;
  private final List<double[]> linesKwh;

  private CircuitLoad(
      StepGoal goal, int circuit, int from, double[] fleetKwh, Map<Integer, double[]> kwhByLine) {
    linesKwh =
        goal.circuits
            .site
            .linesOf(circuit)
            .mapToObj(line -> Objects.requireNonNull(kwhByLine.get(line)))
            .toList();
    this.goal = goal;
    this.circuit = circuit;
    this.from = from;
    this.fleetKwh = fleetKwh;
  }

  static List<CircuitLoad> of(StepGoal goal, StepEnergies energies) {
    SiteLimits site = goal.circuits.site;
    Map<Integer, double[]> kwhByLine = CircuitLoads.byLine(site, energies, false);
    Map<String, CircuitLoad> byName = new HashMap<>();
    if (goal.goal.limitA().isPresent()) {
      byName.put(
          "",
          new CircuitLoad(
              goal,
              Circuits.CONNECTION,
              0,
              Arrays.copyOf(energies.loadKwh(), goal.horizon.steps()),
              kwhByLine));
    }
    CircuitLoads.forEach(
        site.tree,
        energies,
        (circuit, kwh, from, to) -> {
          if (goal.circuits.hasLimit(circuit) || Double.isFinite(site.limitA(circuit))) {
            byName.put(
                site.tree.name(circuit),
                new CircuitLoad(
                    goal,
                    circuit,
                    from,
                    Arrays.copyOfRange(kwh, from, Math.max(from, to + 1)),
                    kwhByLine));
          }
        });
    return Stream.concat(Stream.of(""), site.tree.names().stream())
        .flatMap(name -> Stream.ofNullable(byName.get(name)))
        .toList();
  }

  /** The circuit's name, which is empty for the connection. */
  public String name() {
    return goal.circuits.tree.name(circuit);
  }

  /** Its mean total load in each step: the cars and the other load, on it and below it. */
  public double[] powerKw() {
    double[] kw = goal.circuits.baseKw(circuit).clone();
    for (int place = 0; place < fleetKwh.length; place++) {
      kw[from + place] += fleetKwh[place] / goal.horizon.stepHours();
    }
    return kw;
  }

  /** Its limit in each step, which is infinite where it has none in kW. */
  public double[] limitKw() {
    return goal.circuits.limitKw(circuit).clone();
  }

  /** Its limit on each of the three lines, if it has one in amperes. */
  public OptionalDouble limitA() {
    return linesKwh.isEmpty()
        ? OptionalDouble.empty()
        : OptionalDouble.of(goal.circuits.site.limitA(circuit));
  }

  /**
   * For L1, L2 and L3, the mean current in each step, with all other load. It is negative where the
   * line feeds in. A car whose lines are not known counts on all three. The list is empty if the
   * circuit has no limit in amperes.
   */
  public List<double[]> linesA() {
    int[] lines = goal.circuits.site.linesOf(circuit).toArray();
    return IntStream.range(0, lines.length)
        .mapToObj(line -> goal.amperesOn(lines[line], linesKwh.get(line)))
        .toList();
  }
}

package org.flexhedra.application;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.site.CircuitLoads;

/** What a plan puts on one circuit, beside its limit. */
public final class CircuitLoad {
  private final StepGoal goal;
  private final int circuit;
  private final int from;
  // Only the steps in which it has cars, as a large site has many circuits with few.
  private final double[] fleetKwh;

  private CircuitLoad(StepGoal goal, int circuit, int from, double[] fleetKwh) {
    this.goal = goal;
    this.circuit = circuit;
    this.from = from;
    this.fleetKwh = fleetKwh;
  }

  static List<CircuitLoad> of(StepGoal goal, StepEnergies energies) {
    Circuits tree = goal.circuits.tree;
    Map<String, CircuitLoad> byName = new HashMap<>();
    CircuitLoads.forEach(
        tree,
        energies,
        (circuit, kwh, from, to) -> {
          if (goal.circuits.hasLimit(circuit)) {
            byName.put(
                tree.name(circuit),
                new CircuitLoad(
                    goal, circuit, from, Arrays.copyOfRange(kwh, from, Math.max(from, to + 1))));
          }
        });
    return tree.names().stream().flatMap(name -> Stream.ofNullable(byName.get(name))).toList();
  }

  /** The circuit's name. */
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

  /** Its limit in each step. */
  public double[] limitKw() {
    return goal.circuits.limitKw(circuit).clone();
  }
}

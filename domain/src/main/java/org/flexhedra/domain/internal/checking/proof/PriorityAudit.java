package org.flexhedra.domain.internal.checking.proof;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.PriorityRanks;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;
import org.flexhedra.domain.internal.model.site.CarCircuits;
import org.flexhedra.domain.internal.model.site.CircuitLoads;

/**
 * Checks that a finished plan respects the cars' priorities: no car is short of energy that it
 * could have had from a car of lower priority. It is one of the checks of {@link Audit}.
 *
 * <p>The energy may come by way of other cars that change their times. This class follows every
 * chain of such changes, and finding none proves the order. The argument holds for cars that only
 * charge, with no trips and no curves, under limits in kW on each time step's mean and with no ramp
 * limit. Other plans are not judged.
 */
final class PriorityAudit {
  // A smaller amount may be left by a method's accuracy, or by keeping earlier schedules.
  private static final double LEAST_KWH = 1e-3;

  private final StepGoal goal;
  private final Cars cars;
  private final StepEnergies energies;
  private final FileRounding rounding;
  private final CarCircuits placed;
  private final Map<Integer, double[]> loadKwh;

  // By circuit, the steps in which all cars under it have been asked to give way.
  private final Map<Integer, BitSet> asked = new HashMap<>();
  private final BitSet reached = new BitSet();

  private PriorityAudit(StepGoal goal, StepEnergies energies, FileRounding rounding) {
    this.goal = goal;
    this.energies = energies;
    this.rounding = rounding;
    cars = energies.cars;
    placed = new CarCircuits(goal.circuits.tree, cars);
    loadKwh = CircuitLoads.byCircuit(goal.circuits.tree, energies);
  }

  static void check(
      ChargingProblem problem, StepEnergies energies, double[] missingKwh, FileRounding rounding) {
    Cars cars = energies.cars;
    PriorityRanks ranks = new PriorityRanks(cars);
    if (ranks.count == 1
        || problem.hasHardLimit()
        || cars.followsLevels()
        || problem.goal().circuits.site.hasLines()
        || Double.isFinite(problem.goal().rampKwh)) {
      return;
    }
    PriorityAudit audit = new PriorityAudit(problem.goal(), energies, rounding);
    // What a higher priority has reached holds no lower priority, and need not be searched again.
    for (int car : ranks.highestFirst(Orders.identity(cars.size))) {
      if (missingKwh[car] > LEAST_KWH + rounding.allKwh && !audit.reached.get(car)) {
        audit.followChainsFrom(car);
      }
    }
  }

  private void followChainsFrom(int shortCar) {
    Deque<Integer> wanting = new ArrayDeque<>(List.of(shortCar));
    reached.set(shortCar);
    while (!wanting.isEmpty()) {
      int car = wanting.pop();
      AuditFailure.unless(
          cars.priority(car) >= cars.priority(shortCar),
          () ->
              Audit.quoted(cars.id(shortCar))
                  + " of priority "
                  + cars.priority(shortCar)
                  + " is short of energy that goes to "
                  + Audit.quoted(cars.id(car))
                  + " of priority "
                  + cars.priority(car)
                  + ".");
      for (int step = cars.first[car]; step <= cars.last[car]; step++) {
        if (cars.capacityKwh(car, step) - energies.kwh(car, step) > slackKwh(step)) {
          askToGiveWay(firstFullCircuit(car, step), step, wanting);
        }
      }
    }
  }

  private double slackKwh(int step) {
    return LEAST_KWH + rounding.stepKwh[step];
  }

  /** The circuit nearest to a car that has no room left, or else the connection. */
  private int firstFullCircuit(int car, int step) {
    int circuit = placed.circuit[car];
    while (circuit != Circuits.CONNECTION
        && goal.circuits.roomKwh(circuit).applyAsDouble(step)
                - Objects.requireNonNull(loadKwh.get(circuit))[step]
            > slackKwh(step)) {
      circuit = goal.circuits.tree.parent(circuit);
    }
    return circuit;
  }

  /**
   * Each car that draws under the circuit in the step could give way, and then wants energy itself.
   */
  private void askToGiveWay(int circuit, int step, Deque<Integer> wanting) {
    BitSet steps = asked.computeIfAbsent(circuit, unused -> new BitSet());
    if (steps.get(step)) {
      return;
    }
    steps.set(step);
    for (int other : placed.under(circuit)) {
      if (!reached.get(other)
          && step >= cars.first[other]
          && step <= cars.last[other]
          && energies.kwh(other, step) > slackKwh(step)) {
        reached.set(other);
        wanting.push(other);
      }
    }
  }
}

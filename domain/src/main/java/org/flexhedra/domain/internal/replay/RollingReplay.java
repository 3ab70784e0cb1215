package org.flexhedra.domain.internal.replay;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.cars.StepEnergies;
import org.flexhedra.domain.internal.cost.StepGoal;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.site.CarCircuits;
import org.flexhedra.domain.time.Horizon;
import org.jspecify.annotations.Nullable;

/**
 * Replays a log as a live site would meet it. Each step follows a plan of only the cars that have
 * arrived by its start. A plan stays best until the next car arrives, so only then is it made
 * again.
 */
public final class RollingReplay {
  public final StepEnergies delivered;
  public final double[] loadKwh;

  private final BiFunction<StepGoal, Cars, StepEnergies> planner;
  private final boolean hardLimit;
  private final StepGoal goal;
  private final Cars cars;
  private final double[] takenKwh;
  private final List<Integer> present = new ArrayList<>();
  // What the cars take through each circuit in the step in hand.
  private final Map<Integer, Double> circuitKwh = new HashMap<>();
  private double peakKw = Double.NEGATIVE_INFINITY;
  private @Nullable StepEnergies planned;
  private int plannedFrom;

  public RollingReplay(
      BiFunction<StepGoal, Cars, StepEnergies> planner,
      boolean hardLimit,
      StepGoal goal,
      Cars cars) {
    this.planner = planner;
    this.hardLimit = hardLimit;
    this.goal = goal;
    this.cars = cars;
    delivered = new StepEnergies(cars);
    loadKwh = new double[cars.horizon.steps()];
    takenKwh = new double[cars.size];
  }

  /** Replays every step, and tells {@code progress} the share that is done. */
  public void run(DoubleConsumer progress) {
    int[] byArrival =
        Orders.ascending(
            IntStream.range(0, cars.size)
                .mapToDouble(car -> cars.fromSecond(car, cars.first[car]))
                .toArray());
    int known = 0;
    for (int step = 0; step < loadKwh.length; step++) {
      int before = known;
      while (known < cars.size && arrival(byArrival[known]) <= cars.horizon.openSecondOf(step)) {
        known++;
      }
      if (known > before) {
        Arrays.stream(byArrival, before, known).forEach(present::add);
        replan(step);
      }
      circuitKwh.clear();
      follow(step);
      for (int next = known;
          next < cars.size && cars.first[byArrival[next]] == step && !hardLimit;
          next++) {
        serveUrgently(byArrival[next], step);
      }
      peakKw = Math.max(peakKw, loadKwh[step] / cars.horizon.stepHours() + goal.baseKw[step]);
      progress.accept((step + 1.0) / loadKwh.length);
    }
  }

  private long arrival(int car) {
    return cars.fromSecond(car, cars.first[car]);
  }

  private void replan(int step) {
    present.removeIf(car -> cars.last[car] < step || cars.mostKwh[car] - takenKwh[car] < 1e-9);
    planned = null;
    if (present.isEmpty()) {
      return;
    }
    int end = present.stream().mapToInt(car -> cars.last[car]).max().orElseThrow() + 1;
    Horizon ahead = cars.horizon.part(step, end, 1);
    Cars left =
        new Cars(
            Fleet.of(present.stream().map(car -> remainderOf(car, ahead)).toList()),
            ahead,
            cars.wholeSteps);
    try {
      planned = plan(step, left, true);
    } catch (InvalidInputException noPlan) {
      if (goal.goal.rampKw().isEmpty() || noPlan.kind() != ErrorKind.NO_PLAN) {
        throw noPlan;
      }
      planned = plan(step, left, false); // A live site serves its cars before it keeps a ramp.
    }
    plannedFrom = step;
  }

  private Session remainderOf(int car, Horizon ahead) {
    double mostKwh = cars.mostKwh[car] - takenKwh[car];
    return cars.fleet.session(cars.session[car]).toBuilder()
        .arrival(ahead.start())
        .departure(Instant.ofEpochSecond(cars.toSecond(car, cars.last[car])))
        .energyKwh(mostKwh)
        .minEnergyKwh(Math.max(0, cars.leastKwh[car] - takenKwh[car]))
        .build();
  }

  private StepEnergies plan(int step, Cars left, boolean withRamp) {
    StepGoal ahead = goal.from(step, left.horizon, withRamp).afterPeak(peakKw);
    if (withRamp && step > 0) {
      double[] roomKwh = ahead.roomKwh.clone();
      roomKwh[0] = Math.min(roomKwh[0], loadKwh[step - 1] + goal.rampKwh);
      ahead = ahead.withRoom(roomKwh);
    }
    return planner.apply(ahead, left);
  }

  private void follow(int step) {
    for (int index = 0; planned != null && index < present.size(); index++) {
      if (step <= cars.last[present.get(index)] && step - plannedFrom <= planned.cars.last[index]) {
        deliver(present.get(index), step, planned.kwh(index, step - plannedFrom));
      }
    }
  }

  /**
   * A car that comes mid-step has no plan yet. It takes only what it could not take later, if the
   * limits have room.
   */
  private void serveUrgently(int car, int step) {
    double urgentKwh = cars.leastKwh[car] - (cars.capacityKwh(car) - cars.firstKwh[car]);
    double freeKwh =
        circuitsAbove(car)
            .mapToDouble(
                circuit ->
                    goal.circuits.roomKwh(circuit).applyAsDouble(step)
                        - circuitKwh.getOrDefault(circuit, 0.0))
            .reduce(goal.roomKwh[step] - loadKwh[step], Math::min);
    deliver(car, step, Math.max(0, Math.min(urgentKwh, freeKwh)));
  }

  private IntStream circuitsAbove(int car) {
    Circuits tree = goal.circuits.tree;
    return IntStream.iterate(
        CarCircuits.circuitOf(tree, cars.fleet, cars.session[car]),
        circuit -> circuit != Circuits.CONNECTION,
        tree::parent);
  }

  private void deliver(int car, int step, double kwh) {
    delivered.set(car, step, kwh);
    takenKwh[car] += kwh;
    loadKwh[step] += kwh;
    circuitsAbove(car).forEach(circuit -> circuitKwh.merge(circuit, kwh, Double::sum));
  }
}

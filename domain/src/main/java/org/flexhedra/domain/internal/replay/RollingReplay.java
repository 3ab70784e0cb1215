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
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.cars.Bands;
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
  // A battery never leaves, so plans look this far ahead for it, and at most so many steps for
  // anything.
  private static final int LOOK_AHEAD_SECONDS = 24 * 3600;
  private static final int MOST_STEPS_AHEAD = 700;

  public final StepEnergies delivered;
  public final double[] loadKwh;

  private final BiFunction<StepGoal, Cars, StepEnergies> planner;
  private final boolean hardLimit;
  private final StepGoal goal;
  private final Cars cars;
  private final Bands bands;
  private final double[] levelKwh;
  private final List<Integer> present = new ArrayList<>();
  // What the cars take through each circuit in the step in hand.
  private final Map<Integer, Double> circuitKwh = new HashMap<>();
  private double peakKw = Double.NEGATIVE_INFINITY;
  private @Nullable StepEnergies planned;
  private int plannedFrom;
  // When a plan that ends before its devices leave is half used.
  private int staleFrom = Integer.MAX_VALUE;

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
    bands = Bands.orCharging(cars);
    levelKwh = new double[cars.size];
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
      if (known > before || step >= staleFrom) {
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
    present.removeIf(
        car ->
            cars.last[car] < step
                || (bands.outKw[car] == 0 && cars.mostKwh[car] - levelKwh[car] < 1e-9));
    planned = null;
    staleFrom = Integer.MAX_VALUE;
    if (present.isEmpty()) {
      return;
    }
    Cars left = remainders(step);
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

  /** The present cars with what they still need, on the steps that are to be planned. */
  private Cars remainders(int step) {
    int[] chosen = present.stream().mapToInt(Integer::intValue).toArray();
    boolean discharges = Arrays.stream(chosen).anyMatch(car -> bands.outKw[car] > 0);
    int lookAhead = Math.max(2, LOOK_AHEAD_SECONDS / cars.horizon.stepSeconds());
    int lastToLeave = Arrays.stream(chosen).map(car -> cars.last[car] + 1).max().orElseThrow();
    int end =
        !discharges
            ? lastToLeave
            : Math.min(
                step + MOST_STEPS_AHEAD,
                Arrays.stream(chosen)
                    .map(
                        car ->
                            Math.min(
                                cars.last[car] + 1,
                                cars.isStationary(car) ? step + lookAhead : cars.slots))
                    .max()
                    .orElseThrow());
    staleFrom = end < lastToLeave ? (step + end) / 2 : Integer.MAX_VALUE;
    Horizon ahead = cars.horizon.part(step, end, 1);
    Cars left =
        new Cars(
            Fleet.of(present.stream().map(car -> remainderOf(car, ahead)).toList()),
            ahead,
            cars.wholeSteps);
    // A battery must reach its target by the end of every plan, or each would empty it.
    long[] laterSeconds =
        Arrays.stream(chosen)
            .mapToLong(
                car ->
                    cars.isStationary(car)
                        ? 0
                        : cars.toSecond(car, cars.last[car]) - cars.openSecondOf(end))
            .toArray();
    return discharges
        ? left.with(bands.from(chosen, Vectors.at(levelKwh, chosen), left, laterSeconds))
        : left;
  }

  private Session remainderOf(int car, Horizon ahead) {
    double takenKwh = levelKwh[car] / bands.efficiency[car];
    return cars.fleet.session(cars.session[car]).toBuilder()
        .arrival(ahead.start())
        .departure(Instant.ofEpochSecond(cars.toSecond(car, cars.last[car])))
        .energyKwh(Math.max(0, cars.mostKwh[car] - takenKwh))
        .minEnergyKwh(Math.max(0, cars.leastKwh[car] - takenKwh))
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
    levelKwh[car] += bands.rise(car, kwh);
    loadKwh[step] += kwh;
    circuitsAbove(car).forEach(circuit -> circuitKwh.merge(circuit, kwh, Double::sum));
  }
}

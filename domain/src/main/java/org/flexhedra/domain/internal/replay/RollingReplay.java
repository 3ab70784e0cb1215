package org.flexhedra.domain.internal.replay;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.control.Deferral;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.site.CarCircuits;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.jspecify.annotations.Nullable;

/**
 * Replays a log as a live site would meet it. Each step follows a plan of only the cars that have
 * arrived by its start. A plan is made again when something happens that it did not foresee.
 */
public final class RollingReplay {
  public final StepEnergies delivered;
  public final double[] loadKwh;

  private final Planner planner;

  private final StepGoal goal;
  private final Cars cars;
  private final SiteKnowledge knowledge;
  private final @Nullable HardLimits fuses;
  private final List<Integer> present = new ArrayList<>();
  // What the cars take through each circuit in the step in hand. Under a hard limit, the most kW
  // that they may.
  private final Map<Integer, Double> used = new HashMap<>();
  private double peakKw;

  // The plan in hand, with the cars that it is for.
  private List<Integer> members = List.of();
  private @Nullable StepEnergies planned;
  private double[] plannedKwh = {};
  private int plannedFrom;
  private int staleFrom = Integer.MAX_VALUE;

  /** Plans the cars that are there, with room for some that may come. */
  @FunctionalInterface
  public interface Planner {
    StepEnergies plan(StepGoal goal, Cars cars, List<Session> standIns);
  }

  /** The cars have their real stays. */
  public RollingReplay(Planner planner, ReplayRules rules, StepGoal goal, Cars cars) {
    this.planner = planner;

    this.goal = goal;
    this.cars = cars;
    knowledge = new SiteKnowledge(cars, rules);
    fuses = rules.hardLimit() ? HardLimits.of(goal) : null;
    delivered = new StepEnergies(cars);
    loadKwh = new double[cars.horizon.steps()];
  }

  /** Replays every step, and tells {@code progress} the share that is done. */
  public void run(DoubleConsumer progress) {
    int[] byArrival =
        Orders.ascending(IntStream.range(0, cars.size).mapToDouble(this::arrival).toArray());
    int known = 0;
    for (int step = 0; step < loadKwh.length; step++) {
      int before = known;
      while (known < cars.size && arrival(byArrival[known]) <= cars.horizon.openSecondOf(step)) {
        present.add(byArrival[known++]);
      }
      int now = step;
      boolean isSurprised =
          IntStream.range(0, members.size()).anyMatch(index -> isUnforeseen(index, now));
      present.removeIf(car -> hasLeft(car, now) || !knowledge.isOpen(car));
      if (known > before || isSurprised || step >= staleFrom) {
        replan(step);
      }
      used.clear();
      follow(step);
      for (int next = known; next < cars.size && cars.first[byArrival[next]] == step; next++) {
        start(byArrival[next], step);
      }
      peakKw = Math.max(peakKw, loadKwh[step] / cars.horizon.stepHours() + goal.baseKw[step]);
      progress.accept((step + 1.0) / loadKwh.length);
    }
  }

  private long arrival(int car) {
    return cars.fromSecond(car, cars.first[car]);
  }

  private boolean hasLeft(int car, int step) {
    return cars.fleet.departureSecond(cars.session[car]) <= cars.horizon.openSecondOf(step);
  }

  /** Whether a car has left before its plan was done, or is still in need after it. */
  private boolean isUnforeseen(int index, int step) {
    int car = members.get(index);
    Cars expected = Objects.requireNonNull(planned).cars;
    boolean isDone = expected.last[index] < step - plannedFrom;
    return hasLeft(car, step)
        ? !isDone && knowledge.isOpen(car)
        : isDone && knowledge.isInNeed(car);
  }

  private void replan(int step) {
    members =
        present.stream()
            .filter(car -> knowledge.toldSecond(car, step) > cars.horizon.openSecondOf(step))
            .toList();
    planned = null;
    plannedKwh = new double[0];
    plannedFrom = step;
    staleFrom = Integer.MAX_VALUE;
    if (members.isEmpty()) {
      return;
    }
    List<Session> standIns = knowledge.standIns(step, knowledge.endFor(members, step));
    int end = knowledge.endFor(members, step, standIns);
    // It is stale when an expected car should have come, or when it is half used and some stay
    // beyond it.
    boolean endsTooSoon =
        end < cars.slots
            && members.stream()
                .anyMatch(car -> knowledge.stepAfter(knowledge.toldSecond(car, step)) > end);
    staleFrom =
        standIns.stream()
            .mapToInt(session -> knowledge.stepAfter(session.arrival().getEpochSecond()))
            .reduce(endsTooSoon ? (step + end) / 2 : Integer.MAX_VALUE, Math::min);
    try {
      planned = plan(step, end, standIns, true);
    } catch (InvalidInputException noPlan) {
      if (goal.goal.rampKw().isEmpty() || noPlan.kind() != ErrorKind.NO_PLAN) {
        throw noPlan;
      }
      planned =
          plan(step, end, standIns, false); // A live site serves its cars before it keeps a ramp.
    }
    plannedKwh = planned.loadKwh();
  }

  private StepEnergies plan(int step, int end, List<Session> standIns, boolean withRamp) {
    StepGoal ahead = goal.from(step, cars.horizon.part(step, end, 1), withRamp).afterPeak(peakKw);
    if (withRamp && step > 0) {
      double[] roomKwh = ahead.roomKwh.clone();
      roomKwh[0] = Math.min(roomKwh[0], loadKwh[step - 1] + goal.rampKwh);
      ahead = ahead.withRoom(roomKwh);
    }
    Cars remainders = knowledge.remainders(members, step, ahead);
    return planner.plan(
        ahead.favouringEarly(),
        end < cars.slots ? withLaterLimits(remainders, ahead, end) : remainders,
        standIns);
  }

  /** Cars whose plan ends at a step, and which leave for later only what the limits allow then. */
  private Cars withLaterLimits(Cars remainders, StepGoal ahead, int end) {
    Deferral.Site site =
        new Deferral.Site(
            ahead,
            second -> goal.from(end, cars.horizon.part(end, knowledge.stepAfter(second), 1), false),
            fuses != null);
    Deferral deferral =
        Deferral.of(remainders.fleet, remainders.rules, site, session -> 0, Deadline.none());
    return remainders.under(remainders.rules.withDues(deferral::dueKwh));
  }

  private void follow(int step) {
    int place = step - plannedFrom;
    double[] kwh = new double[members.size()];
    for (int index = 0; planned != null && index < kwh.length; index++) {
      int car = members.get(index);
      if (step <= cars.last[car]
          && place <= planned.cars.last[index]
          && planned.kwh(index, place) != 0) {
        // One that leaves within the step gets its power only until then.
        kwh[index] =
            planned.kwh(index, place)
                * Math.min(1, cars.hoursIn(car, step) / planned.cars.hoursIn(index, place));
      }
    }
    if (cars.bands != null
        && StepCuts.keepLimits(goal, step, kwh, index -> circuitsAbove(members.get(index)))) {
      staleFrom = step + 1;
    }
    for (int index = 0; index < kwh.length; index++) {
      int car = members.get(index);
      if (kwh[index] != 0) {
        deliver(car, step, kwh[index]);
      }
      if (fuses != null && kwh[index] > 0) {
        use(car, cars.maxPowerKw(car));
      }
    }
  }

  /**
   * A car that comes mid-step has no plan yet. It takes what it should not put off, if the limits
   * have room.
   */
  private void start(int car, int step) {
    StepGoal ahead =
        goal.from(step, cars.horizon.part(step, knowledge.endFor(List.of(car), step), 1), false);
    Cars alone = knowledge.remainders(List.of(car), step, ahead);
    if (alone.first[0] > 0 || alone.firstKwh[0] == 0) {
      return;
    }
    double freeKwh =
        FirstStep.freeKwh(
            alone,
            ahead,
            later ->
                later == 0
                    ? loadKwh[step]
                    : step + later - plannedFrom < plannedKwh.length
                        ? plannedKwh[step + later - plannedFrom]
                        : 0);
    double belowPeakKwh =
        goal.peakCostPerKwh() > 0
            ? (Math.max(peakKw, goal.sunkPeakKw()) - goal.baseKw[step]) * cars.horizon.stepHours()
            : Double.POSITIVE_INFINITY;
    double calmKwh =
        Math.min(belowPeakKwh, (step > 0 ? loadKwh[step - 1] : 0) + goal.rampKwh) - loadKwh[step];
    double hours = alone.hoursIn(0, 0);
    double kwh =
        Math.min(
            Math.max(FirstStep.urgentKwh(alone), Math.min(freeKwh, calmKwh)),
            roomKwh(car, step, hours));
    if (kwh > 0) {
      deliver(car, step, kwh * Math.min(1, cars.hoursIn(car, step) / hours));
      if (fuses != null) {
        use(car, Math.max(cars.minPowerKw(car), kwh / hours));
      }
    }
  }

  /** What the limits leave for a car that runs for these hours. */
  private double roomKwh(int car, int step, double hours) {
    HardLimits hard = fuses;
    double room =
        circuitsAbove(car)
            .mapToDouble(
                circuit ->
                    (hard == null
                            ? goal.circuits.roomKwh(circuit).applyAsDouble(step)
                            : hard.leastKw(circuit, arrival(car), cars.openSecondOf(step + 1)))
                        - used.getOrDefault(circuit, 0.0))
            .min()
            .orElseThrow();
    return hard == null ? room : room < cars.minPowerKw(car) ? 0 : room * hours;
  }

  private IntStream circuitsAbove(int car) {
    Circuits tree = goal.circuits.tree;
    return tree.pathUp(CarCircuits.circuitOf(tree, cars.fleet, cars.session[car]));
  }

  private void use(int car, double amount) {
    circuitsAbove(car).forEach(circuit -> used.merge(circuit, amount, Double::sum));
  }

  private void deliver(int car, int step, double kwh) {
    delivered.set(car, step, kwh);
    knowledge.deliver(car, kwh);
    loadKwh[step] += kwh;
    if (fuses == null) {
      use(car, kwh);
    }
  }
}

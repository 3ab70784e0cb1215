package org.flexhedra.domain.internal.control;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.flow.FlowNodes;
import org.flexhedra.domain.internal.methods.flow.OverloadFlow;
import org.flexhedra.domain.internal.methods.flow.Rebalance;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.site.Network;
import org.flexhedra.domain.time.Horizon;

/**
 * Works out how much each car can charge after a plan's end, when cars that stay longer than the
 * plan looks ahead compete for the same limited power then. {@link Deferral} needs that so as not
 * to put off more charging than will fit.
 *
 * <p>It solves a maximum flow of energy from the cars to the times of their whole stays: the plan's
 * steps, and longer slots after them. It serves the cars as a plan would, and puts as much energy
 * as it can after the plan's end.
 */
final class WholeStayFlow {
  // The two elements of the network from which all slots draw their energy.
  private static final int WITHIN = 0;
  private static final int AFTER = 1;

  /** The cars, each with what the limits let it have as its least energy. */
  final Cars cars;

  private final StepGoal goal;
  private final RoomAfterHorizon later;
  private final int steps;
  private final Network network;
  private final StepEnergies energies;
  private final double unitKwh;

  /**
   * @param needs sessions that only charge, and take just their need
   * @param whole a horizon of at least two steps that covers their stays
   * @param plannedKwh by session, what an earlier plan gave it within the horizon. That changes as
   *     little as it can, so that few chargers need a new profile
   */
  WholeStayFlow(
      Fleet needs,
      Horizon whole,
      StepGoal goal,
      RoomAfterHorizon later,
      IntToDoubleFunction plannedKwh,
      Deadline deadline) {
    this.goal = goal;
    this.later = later;
    steps = goal.horizon.steps();
    Cars asked =
        new Cars(needs, whole, false)
            .cutAt(
                LongStream.concat(
                        IntStream.range(0, steps).mapToLong(goal.horizon::openSecondOf),
                        Arrays.stream(later.boundaries))
                    .toArray());
    StepEnergies fitting =
        goal.circuits.site.hasLines()
            ? FittedSpread.of(asked, goal.circuits.site, this::roomKwh, deadline)
            : new StepEnergies(asked);
    network = networkAround(fitting);
    unitKwh = Math.max(1, Vectors.sum(asked.leastKwh) / asked.slots);
    double[] anyKwh = Vectors.filled(whole.steps(), Double.POSITIVE_INFINITY);
    cars = asked.servedOnly(OverloadFlow.servedKwh(asked, network, anyKwh, unitKwh, deadline));

    int[] staying = IntStream.range(0, cars.size).filter(car -> cars.last[car] >= steps).toArray();
    Cars stayers = cars.only(staying);
    StepEnergies ofStayers = new StepEnergies(stayers);
    IntStream.range(0, staying.length).forEach(car -> ofStayers.copy(car, fitting, staying[car]));
    double[] onlyAfterKwh = anyKwh.clone();
    onlyAfterKwh[WITHIN] = 0;
    double afterKwh =
        Vectors.sum(
            OverloadFlow.servedKwh(
                stayers, networkAround(ofStayers), onlyAfterKwh, unitKwh, deadline));
    double withinKwh = Vectors.sum(cars.leastKwh) - afterKwh;

    energies = new StepEnergies(cars);
    double[] firstGuessKwh = guessWithin(plannedKwh, withinKwh);
    for (int car = 0; car < cars.size; car++) {
      spread(car, 0, steps, firstGuessKwh[car]);
      spread(car, steps, cars.slots, cars.leastKwh[car] - firstGuessKwh[car]);
    }
    // Each side is first balanced by itself, so that no energy crosses the horizon's end
    // needlessly.
    balance(side -> side == WITHIN, withinKwh, afterKwh);
    balance(side -> side == AFTER, withinKwh, afterKwh);
    balance(side -> side == WITHIN || side == AFTER, withinKwh, afterKwh);
  }

  /** The lines of a limit in amperes are divided among the cars as in the given schedules. */
  private Network networkAround(StepEnergies given) {
    return Network.around(
        given, goal.circuits.site, false, this::roomKwh, slot -> slot < steps ? WITHIN : AFTER);
  }

  private IntToDoubleFunction roomKwh(int limit) {
    IntToDoubleFunction withinKwh = goal.circuits.roomKwh(limit);
    IntToDoubleFunction afterKwh = later.roomKwh(limit);
    return slot ->
        slot < steps ? withinKwh.applyAsDouble(slot) : afterKwh.applyAsDouble(slot - steps);
  }

  /**
   * What each car takes within the horizon, before the limits are looked at. Where the earlier plan
   * gives too little in all, the cars that charge for the shortest time get an hour more in turn.
   * Many cars can then charge side by side when energy is cheap.
   */
  private double[] guessWithin(IntToDoubleFunction plannedKwh, double totalKwh) {
    double[] mostKwh = new double[cars.size];
    Arrays.setAll(mostKwh, car -> Math.min(cars.leastKwh[car], capacityKwh(car, 0, steps)));
    double[] kwh = new double[cars.size];
    Arrays.setAll(
        kwh,
        car ->
            Math.min(
                mostKwh[car],
                Math.max(
                    Math.max(0, plannedKwh.applyAsDouble(cars.session[car])),
                    cars.leastKwh[car] - capacityKwh(car, steps, cars.slots))));
    Queue<Integer> shortestFirst =
        new PriorityQueue<>(
            Comparator.comparingDouble((Integer car) -> kwh[car] / cars.maxPowerKw(car))
                .thenComparing(car -> car));
    IntStream.range(0, cars.size)
        .filter(car -> kwh[car] < mostKwh[car])
        .forEach(shortestFirst::add);
    double missingKwh = totalKwh - Vectors.sum(kwh);
    while (missingKwh > toleranceKwh() && !shortestFirst.isEmpty()) {
      int car = shortestFirst.remove();
      double raisedKwh =
          Math.min(mostKwh[car], kwh[car] + Math.min(missingKwh, cars.maxPowerKw(car)));
      missingKwh -= raisedKwh - kwh[car];
      boolean canTakeMore = raisedKwh > kwh[car] && raisedKwh < mostKwh[car];
      kwh[car] = raisedKwh;
      if (canTakeMore) {
        shortestFirst.add(car);
      }
    }
    return kwh;
  }

  private double toleranceKwh() {
    return 1e-10 * unitKwh;
  }

  private IntStream slotsOf(int car, int from, int to) {
    return IntStream.range(Math.max(from, cars.first[car]), Math.min(to, cars.last[car] + 1));
  }

  private double capacityKwh(int car, int from, int to) {
    return slotsOf(car, from, to).mapToDouble(slot -> cars.capacityKwh(car, slot)).sum();
  }

  private void spread(int car, int from, int to, double kwh) {
    double share = kwh > 0 ? Math.min(1, kwh / capacityKwh(car, from, to)) : 0;
    slotsOf(car, from, to)
        .forEach(slot -> energies.set(car, slot, share * cars.capacityKwh(car, slot)));
  }

  /** Moves energy between the slots of some sides of the horizon's end, until it fits the rooms. */
  private void balance(IntPredicate isChosen, double withinKwh, double afterKwh) {
    int[] side = Orders.identity(network.size);
    for (int element = network.steps + 1; element < side.length; element++) {
      side[element] = side[network.parent[element]];
    }
    int[] elements =
        IntStream.range(0, side.length).filter(element -> isChosen.test(side[element])).toArray();
    double[] excessKwh = network.ownLoadKwh(energies);
    excessKwh[WITHIN] -= withinKwh;
    excessKwh[AFTER] -= afterKwh;
    Rebalance.run(
        energies,
        new FlowNodes(network, elements),
        IntStream.range(0, cars.size)
            .filter(
                car ->
                    (isChosen.test(WITHIN) && cars.first[car] < steps)
                        || (isChosen.test(AFTER) && cars.last[car] >= steps))
            .toArray(),
        Vectors.at(excessKwh, elements),
        toleranceKwh());
  }

  /** What a car takes after the horizon. */
  double afterKwh(int car) {
    return slotsOf(car, steps, cars.slots).mapToDouble(slot -> energies.kwh(car, slot)).sum();
  }
}

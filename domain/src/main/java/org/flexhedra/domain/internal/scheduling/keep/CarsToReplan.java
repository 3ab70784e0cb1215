package org.flexhedra.domain.internal.scheduling.keep;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.flow.FewestCarsToMove;
import org.flexhedra.domain.internal.methods.flow.FlowNodes;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Hedge;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.Multipliers;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.site.CarCircuits;
import org.flexhedra.domain.internal.model.site.CircuitLoads;
import org.flexhedra.domain.internal.model.site.Network;

/**
 * Chooses which cars get new charging schedules when a plan is updated, so that as many cars as
 * possible keep the schedules that they have.
 *
 * <p>New cars, and cars whose earlier schedules no longer serve them, are <em>forced</em> to
 * change. A few others are added, so that the result can be as good as a plan made afresh, here
 * called the <em>best</em> plan.
 */
public final class CarsToReplan {
  private final StepGoal goal;
  private final Cars cars;
  private final EarlierRuns earlier;
  private final StepEnergies best;

  /** {@code best} are the energies of a plan that keeps nothing. */
  public CarsToReplan(StepGoal goal, EarlierRuns earlier, StepEnergies best) {
    this.goal = goal;
    this.earlier = earlier;
    this.best = best;
    cars = earlier.cars;
  }

  /**
   * The cars that are new, or whose runs no longer fit or do not give them their due. A car that
   * goes short must get just its share in the best plan, and no more.
   */
  public BitSet forced() {
    BitSet forced = new BitSet();
    for (int car = 0; car < cars.size; car++) {
      double dueKwh = Math.min(cars.leastKeptKwh(car), best.heldKwh(car));
      double overKwh = earlier.energies.heldKwh(car) - dueKwh;
      double slackKwh = earlier.roundingKwh(car);
      boolean isShare = dueKwh < cars.leastKeptKwh(car) - slackKwh;
      forced.set(car, !earlier.fits(car) || overKwh < -slackKwh || (isShare && overKwh > slackKwh));
    }
    return forced;
  }

  /**
   * The forced cars, and few others with which they can reach a load as good as the best. It serves
   * cars that only charge, at no cost of their own.
   */
  public BitSet byFlow(BitSet forced, Deadline deadline) {
    StepEnergies moved = earlier.energies.ofFirst(cars);
    forced.stream().forEach(car -> moved.copy(car, best, car));
    double[] bestKwh = best.loadKwh();
    Cars served =
        cars.servedOnly(
            IntStream.range(0, cars.size)
                .mapToDouble(car -> Math.min(moved.totalKwh(car), best.totalKwh(car)))
                .toArray());
    StepEnergies flowing = moved.ofFirst(served);
    EqualLoads equal = new EqualLoads(goal, bestKwh);
    Network network =
        Network.around(
            best.ofFirst(served),
            goal.circuits.site,
            false,
            circuit ->
                circuit == Circuits.CONNECTION
                    ? step -> equal.mostKwh[step] - equal.leastKwh[step]
                    : goal.circuits.roomKwh(circuit),
            step -> equal.pool[step]);
    double[] spareKwh =
        IntStream.range(0, cars.size)
            .mapToDouble(car -> Math.max(0, served.mostKwh[car] - moved.totalKwh(car)))
            .toArray();
    double[] excessKwh = network.ownLoadKwh(flowing);
    int steps = bestKwh.length;
    excessKwh[steps] = Vectors.sum(bestKwh) - Vectors.sum(moved.loadKwh());
    for (int step = 0; step < steps; step++) {
      excessKwh[steps + 1 + step] -= equal.leastKwh[step];
      excessKwh[equal.pool[step]] -= bestKwh[step] - equal.leastKwh[step];
    }
    // What is left in several steps may fall on one car, and must still pass for rounding.
    double toleranceKwh = earlier.roundingOfAStepKwh() / 16 + 1e-10 * Vectors.max(bestKwh);
    BitSet moving =
        FewestCarsToMove.run(
            flowing,
            spareKwh,
            new FlowNodes(network, Orders.identity(network.size)),
            excessKwh,
            forced,
            toleranceKwh,
            deadline);
    moving.stream()
        .filter(car -> !forced.get(car) && distanceKwh(car, flowing) <= toleranceKwh / 2)
        .boxed()
        .toList()
        .forEach(moving::clear);
    return moving;
  }

  private double distanceKwh(int car, StepEnergies other) {
    return overStay(car, step -> Math.abs(other.kwh(car, step) - earlier.energies.kwh(car, step)));
  }

  private double overStay(int car, IntToDoubleFunction term) {
    double sum = 0;
    for (int step = cars.first[car]; step <= cars.last[car]; step++) {
      sum += term.applyAsDouble(step);
    }
    return sum;
  }

  /**
   * Adds {@code count} cars to the cars that are planned again. It takes turns between cars whose
   * earlier runs cost most at the best plan's prices, and those that would bring a load that was
   * tried nearest to the best.
   */
  public BitSet withMore(BitSet moving, int count, StepEnergies tried, Multipliers prices) {
    Circuits tree = goal.circuits.tree;
    Map<Integer, double[]> overKwh = CircuitLoads.byCircuit(tree, tried);
    CircuitLoads.byCircuit(tree, best)
        .forEach((circuit, kwh) -> overKwh.merge(circuit, kwh, Vectors::minus));
    int[] others = IntStream.range(0, cars.size).filter(car -> !moving.get(car)).toArray();
    double[] nearer =
        Arrays.stream(others)
            .mapToDouble(
                car ->
                    tree.pathUp(CarCircuits.circuitOf(tree, cars.fleet, cars.session[car]))
                        .filter(
                            circuit ->
                                circuit == Circuits.CONNECTION || goal.circuits.hasLimit(circuit))
                        .mapToObj(circuit -> Objects.requireNonNull(overKwh.get(circuit)))
                        .mapToDouble(
                            over ->
                                overStay(
                                    car,
                                    step ->
                                        over[step]
                                            * (best.kwh(car, step)
                                                - earlier.energies.kwh(car, step))))
                        .sum())
            .toArray();
    double[] cheaper =
        Arrays.stream(others)
            .mapToDouble(car -> costOf(car, best, prices) - costOf(car, earlier.energies, prices))
            .toArray();
    int[] byLoad = Orders.ascending(nearer);
    int[] byCost = Orders.ascending(cheaper);
    double noise = 1e-5 * Vectors.maxAbs(prices.values);
    BitSet more = (BitSet) moving.clone();
    for (int place = 0, added = 0; place < others.length && added < count; place++) {
      for (int other :
          cheaper[byCost[place]] < -noise
              ? new int[] {byCost[place], byLoad[place]}
              : new int[] {byLoad[place]}) {
        added += more.get(others[other]) ? 0 : 1;
        more.set(others[other]);
      }
    }
    return more;
  }

  private double costOf(int car, StepEnergies energies, Multipliers prices) {
    Hedge hedge = cars.rules.hedge();
    double wear = cars.bands == null ? 0 : cars.bands.wear[car];
    return overStay(
            car,
            step -> {
              double kwh = energies.kwh(car, step);
              return kwh
                  * (prices.values[step]
                      + (kwh < 0
                          ? -wear
                          : hedge == null || kwh == 0
                              ? 0
                              : hedge.price() * hedge.chanceGone(cars, car, step)));
            })
        - goal.goal.energyValue() * energies.keptKwh(car);
  }
}

package org.flexhedra.domain.internal.scheduling.onoff;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.flow.FlowNodes;
import org.flexhedra.domain.internal.methods.flow.Rebalance;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.scheduling.proportional.BlockIndex;

/**
 * Corrects the charging schedules that {@link LargeFleetOnOff} has made, which add up to nearly the
 * optimal load, until they add up to that load. It changes few cars' schedules.
 *
 * <p>It works on one <em>block</em>, a set of time steps that the optimiser settled together. A
 * maximum flow shifts the energy of a few of the block's cars, the <em>movers</em>. While some
 * error remains, more cars are added that can carry energy from a step with too much toward a step
 * with too little.
 */
final class LoadRepair {
  private static final int FIRST_MOVERS_PER_STEP = 12;
  // Errors as shares of a step's mean energy: what the flow aims at, what is small enough to stop
  // at, and what is still accepted as an optimiser's rounding.
  private static final double FLOW_TOLERANCE = 1e-12;
  private static final double STOP_TOLERANCE = 1e-10;
  private static final double ACCEPTED_ERROR = 2e-9;
  // Add cars for this many times the excess, as not every car has its energy just where the excess
  // is.
  private static final double CAPACITY_MARGIN = 4;
  // A car is not worth adding if it can carry less than this share of its energy.
  private static final double NEGLIGIBLE_SHARE = 1e-11;

  private final StepEnergies energies;
  private final Cars cars;
  private final BlockIndex index;
  private final FlowNodes nodes;
  private final int block;

  LoadRepair(StepEnergies energies, BlockIndex index, FlowNodes nodes) {
    this.energies = energies;
    this.index = index;
    this.nodes = nodes;
    cars = energies.cars;
    block = index.blockOf[nodes.elements[0]];
  }

  /**
   * Removes the excess in place, or returns false if that is impossible. Reorders {@code members}
   * so that the movers come first.
   */
  boolean run(int[] members, double[] excessKwh, double unitKwh) {
    int movers = Math.min(members.length, FIRST_MOVERS_PER_STEP * (nodes.size() + 2));
    for (int before = 0;
        movers > before
            && Vectors.maxAbs(excessKwh)
                > (before == 0 ? FLOW_TOLERANCE : STOP_TOLERANCE) * unitKwh; ) {
      IntPredicate canReachDeficit =
          Rebalance.run(
              energies, nodes, Arrays.copyOf(members, movers), excessKwh, FLOW_TOLERANCE * unitKwh);
      before = movers;
      if (Vectors.maxAbs(excessKwh) > STOP_TOLERANCE * unitKwh) {
        movers =
            addCarriers(
                members,
                movers,
                canReachDeficit,
                CAPACITY_MARGIN * Arrays.stream(excessKwh).filter(kwh -> kwh > 0).sum());
      }
    }
    return Vectors.maxAbs(excessKwh) <= ACCEPTED_ERROR * unitKwh;
  }

  /** Adds enough cars to carry these kWh, and returns the new number of movers. */
  private int addCarriers(int[] members, int before, IntPredicate canReachDeficit, double kwh) {
    int[] deficitSideBefore = new int[nodes.size() + 1];
    for (int node = 0; node < nodes.size(); node++) {
      deficitSideBefore[node + 1] = deficitSideBefore[node] + (canReachDeficit.test(node) ? 1 : 0);
    }
    int movers = before;
    double wantedKwh = kwh;
    for (int place = before;
        place < members.length && (wantedKwh > 0 || movers < before + before / 4);
        place++) {
      int car = members[place];
      double carriedKwh = carriedKwh(car, deficitSideBefore);
      if (carriedKwh > NEGLIGIBLE_SHARE * cars.mostKwh[car]) {
        members[place] = members[movers];
        members[movers++] = car;
        wantedKwh -= Math.min(carriedKwh, cars.innerKwh[car]);
      }
    }
    return movers;
  }

  /**
   * The energy that a car can move across the flow's cut, into the nodes that can reach a deficit.
   */
  private double carriedKwh(int car, int[] deficitSideBefore) {
    int from = index.placeIn(block, cars.first[car]);
    int end = index.placeIn(block, cars.last[car] + 1);
    int onDeficitSide = deficitSideBefore[end] - deficitSideBefore[from];
    if (onDeficitSide == 0 || onDeficitSide == end - from) {
      return 0;
    }
    double[] page = energies.page(car);
    int base = energies.base(car);
    double givenKwh = 0;
    double roomKwh = 0;
    for (int node = from; node < end; node++) {
      int step = nodes.elements[node];
      if (deficitSideBefore[node + 1] > deficitSideBefore[node]) {
        roomKwh += cars.capacityKwh(car, step) - page[base + step];
      } else {
        givenKwh += page[base + step];
      }
    }
    return Math.min(givenKwh, roomKwh);
  }
}

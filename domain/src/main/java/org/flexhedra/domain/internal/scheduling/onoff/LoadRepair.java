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
 * Removes a small error from a block's load with a flow on few of its many cars. While some is
 * left, it adds cars that can carry energy to where it lacks.
 */
final class LoadRepair {
  private static final int FIRST_MOVERS_PER_STEP = 12;
  // Shares of a step's mean energy: what the flow aims at, what is enough, and what an optimiser's
  // rounding can leave.
  private static final double AIM = 1e-12;
  private static final double ENOUGH = 1e-10;
  private static final double ROUNDING = 2e-9;
  // Not every carrier has its energy just where the excess is.
  private static final double SPARE_CAPACITY = 4;
  // Of a car's energy.
  private static final double SLIVER = 1e-11;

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
   * Returns false if the excess cannot be removed. It brings the movers to the front of the
   * members.
   */
  boolean run(int[] members, double[] excessKwh, double unitKwh) {
    int movers = Math.min(members.length, FIRST_MOVERS_PER_STEP * (nodes.size() + 2));
    for (int before = 0;
        movers > before && Vectors.maxAbs(excessKwh) > (before == 0 ? AIM : ENOUGH) * unitKwh; ) {
      IntPredicate isStarved =
          Rebalance.run(energies, nodes, Arrays.copyOf(members, movers), excessKwh, AIM * unitKwh);
      before = movers;
      if (Vectors.maxAbs(excessKwh) > ENOUGH * unitKwh) {
        movers =
            addCarriers(
                members,
                movers,
                isStarved,
                SPARE_CAPACITY * Arrays.stream(excessKwh).filter(kwh -> kwh > 0).sum());
      }
    }
    return Vectors.maxAbs(excessKwh) <= ROUNDING * unitKwh;
  }

  /** Adds enough cars to carry these kWh, and returns the new number of movers. */
  private int addCarriers(int[] members, int before, IntPredicate isStarved, double kwh) {
    int[] starvedBefore = new int[nodes.size() + 1];
    for (int node = 0; node < nodes.size(); node++) {
      starvedBefore[node + 1] = starvedBefore[node] + (isStarved.test(node) ? 1 : 0);
    }
    int movers = before;
    double wantedKwh = kwh;
    for (int place = before;
        place < members.length && (wantedKwh > 0 || movers < before + before / 4);
        place++) {
      int car = members[place];
      double carriedKwh = carriedKwh(car, starvedBefore);
      if (carriedKwh > SLIVER * cars.mostKwh[car]) {
        members[place] = members[movers];
        members[movers++] = car;
        wantedKwh -= Math.min(carriedKwh, cars.innerKwh[car]);
      }
    }
    return movers;
  }

  private double carriedKwh(int car, int[] starvedBefore) {
    int from = index.placeIn(block, cars.first[car]);
    int end = index.placeIn(block, cars.last[car] + 1);
    int starved = starvedBefore[end] - starvedBefore[from];
    if (starved == 0 || starved == end - from) {
      return 0;
    }
    double[] page = energies.page(car);
    int base = energies.base(car);
    double givenKwh = 0;
    double roomKwh = 0;
    for (int node = from; node < end; node++) {
      int step = nodes.elements[node];
      if (starvedBefore[node + 1] > starvedBefore[node]) {
        roomKwh += cars.capacityKwh(car, step) - page[base + step];
      } else {
        givenKwh += page[base + step];
      }
    }
    return Math.min(givenKwh, roomKwh);
  }
}

package org.flexhedra.domain.internal.scheduling.onoff;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.methods.flow.FlowNodes;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * Gathers each car's scattered charging into one <em>run</em>, an unbroken time at full power. It
 * is a stage of {@link OnOff}, the scheduler that makes chargers start and stop seldom.
 *
 * <p>It works within a set of time steps among which cars can trade energy. It is a local search: a
 * car's energy is taken out, and put back as the run that leaves the least squared error in the
 * load, with a price on each start that the run adds. Placing a car takes O(stay). The caller
 * removes the error that remains.
 */
final class RunPlacer {
  // In units of the square of the car's energy in a full step.
  private static final double PRICE_OF_A_START = 4;

  // How the load through each of the block's nodes has changed.
  private final double[] excessKwh;
  private final FlowNodes nodes;
  // The excess that the current car meets in each node, with that of the circuits above. Without
  // circuit links, this is the same array as excessKwh.
  private final double[] metExcessKwh;

  final double meanKwh;

  private final StepEnergies energies;
  private final Cars cars;
  private final int[] steps;
  private final int[] members;
  private final int[] fromNode;
  private final int[] endNode;

  // For each node, the end (exclusive) of its range of consecutive steps.
  private final int[] stretchEnd;
  // For the current car, by place: an index into the block's steps within the car's stay.
  private final double[] capacity;

  private final double[] capacityBefore;
  private final double[] priceBefore;
  private final double[] openingPrice;
  private final double[] gapPrice;

  RunPlacer(StepEnergies energies, TradingBlocks.Block block) {
    this.energies = energies;
    cars = energies.cars;
    nodes = block.nodes;
    steps = nodes.elements;

    // Long runs first, so that short runs can fill the gaps.
    members =
        Arrays.stream(
                Orders.ascending(
                    Arrays.stream(block.cars).mapToDouble(car -> -cars.mostKwh[car]).toArray()))
            .map(place -> block.cars[place])
            .toArray();
    IntUnaryOperator nodeFrom = Orders.placesIn(steps, members.length);
    fromNode =
        Arrays.stream(members)
            .map(car -> nodeFrom.applyAsInt(nodes.network.shift(car) + cars.first[car]))
            .toArray();
    endNode =
        Arrays.stream(members)
            .map(car -> nodeFrom.applyAsInt(nodes.network.shift(car) + cars.last[car] + 1))
            .toArray();
    excessKwh = new double[steps.length];
    metExcessKwh = nodes.hasLinks() ? new double[steps.length] : excessKwh;
    meanKwh =
        Arrays.stream(members).mapToDouble(car -> cars.mostKwh[car]).sum()
            / Math.min(steps.length, cars.slots);
    capacity = new double[steps.length];
    capacityBefore = new double[steps.length + 1];
    priceBefore = new double[steps.length + 1];
    openingPrice = new double[steps.length];
    gapPrice = new double[steps.length];
    stretchEnd = new int[steps.length];
    for (int node = steps.length - 1; node >= 0; node--) {
      stretchEnd[node] =
          node + 1 < steps.length && steps[node + 1] == steps[node] + 1
              ? stretchEnd[node + 1]
              : node + 1;
    }
  }

  void placeAll() {
    for (int member = 0; member < members.length; member++) {
      place(member);
    }
  }

  /**
   * The change of load in each node from the cars directly on the node, without its child circuits.
   */
  double[] ownExcessKwh() {
    double[] ownKwh = excessKwh.clone();
    for (int node = nodes.outer; node < ownKwh.length; node++) {
      if (nodes.parent[node] >= 0) {
        ownKwh[nodes.parent[node]] -= excessKwh[node];
      }
    }
    return ownKwh;
  }

  private void add(int node, double kwh) {
    excessKwh[node] += kwh;
    for (int below = node;
        below >= nodes.outer && nodes.parent[below] >= 0;
        below = nodes.parent[below]) {
      excessKwh[nodes.parent[below]] += kwh;
    }
  }

  /**
   * The excess that a car meets in a node: the excess at the top of the node's links, plus the
   * overload of each circuit on the way if the car took {@code kwh} more.
   */
  private double excessMetIn(int node, double kwh) {
    double overKwh = 0;
    int above = node;
    for (; nodes.parent[above] >= 0; above = nodes.parent[above]) {
      overKwh += Math.max(0, excessKwh[above] + kwh - nodes.freeKwh(above));
    }
    return overKwh + excessKwh[above];
  }

  private void place(int member) {
    int car = members[member];
    int from = fromNode[member];
    int count = endNode[member] - from;
    priceGaps(car, from, count);
    double kwh = lift(car, from, count);
    int best = bestStart(from, count, kwh);
    double[] page = energies.page(car);
    int base = energies.base(car) - nodes.network.shift(car);
    // A start of `count` stands for the run that is filled backward from the last place.
    for (int place = Math.min(best, count - 1);
        place >= 0 && place < count && kwh > 0;
        place += best < count ? 1 : -1) {
      double taken = Math.min(kwh, capacity[place]);
      page[base + steps[from + place]] = taken;
      add(from + place, taken);
      kwh -= taken;
    }
  }

  /** Prices the starts that a run adds or saves where the block's steps are not consecutive. */
  private void priceGaps(int car, int from, int count) {
    double fullKwh = cars.innerKwh[car];
    double startPrice = PRICE_OF_A_START * fullKwh * fullKwh;
    Arrays.fill(openingPrice, 0, count, startPrice);
    Arrays.fill(gapPrice, 0, count, 0);
    for (int node = from, end; node < from + count; node = end) {
      end = Math.min(from + count, stretchEnd[node]);
      int before = steps[node] - nodes.network.shift(car) - 1;
      int after = steps[end - 1] - nodes.network.shift(car) + 1;
      openingPrice[node - from] = 0;
      if (!(before >= cars.first[car] && energies.kwh(car, before) > 1e-6 * fullKwh)) {
        gapPrice[node - from] += startPrice;
      }
      if (after <= cars.last[car] && energies.kwh(car, after) > 1e-6 * fullKwh) {
        gapPrice[end - 1 - from] -= startPrice;
      }
    }
  }

  /**
   * Takes the car's energy out of the block and returns it, and prices full power in each of the
   * car's places.
   */
  private double lift(int car, int from, int count) {
    double[] page = energies.page(car);
    int base = energies.base(car) - nodes.network.shift(car);
    Arrays.fill(capacity, 0, count, cars.innerKwh[car]);
    for (int place = 1; cars.isCut() && place < count - 1; place++) {
      capacity[place] = cars.capacityKwh(car, steps[from + place] - nodes.network.shift(car));
    }
    capacity[count - 1] = cars.capacityKwh(car, steps[from + count - 1] - nodes.network.shift(car));
    capacity[0] = cars.capacityKwh(car, steps[from] - nodes.network.shift(car));

    double kwh = 0;
    double capacitySum = 0;
    double priceSum = 0;
    if (nodes.hasLinks()) {
      liftThroughLinks(page, base, from, count);
    }
    for (int place = 0; place < count; place++) {
      int slot = base + steps[from + place];
      double held = page[slot];
      double excess = metExcessKwh[from + place] - held;
      double room = capacity[place];
      kwh += held;
      metExcessKwh[from + place] = excess;
      page[slot] = 0;
      capacitySum += room;
      priceSum += room * (room + 2 * excess) + gapPrice[place];
      capacityBefore[place + 1] = capacitySum;
      priceBefore[place + 1] = priceSum;
    }
    return kwh;
  }

  private void liftThroughLinks(double[] page, int base, int from, int count) {
    for (int node = from; node < from + count; node++) {
      double held = page[base + steps[node]];
      add(node, -held);
      metExcessKwh[node] = excessMetIn(node, capacity[node - from]) + held;
    }
  }

  private int bestStart(int from, int count, double kwh) {
    int best = count;
    double least = Double.POSITIVE_INFINITY;
    int last = 0;
    int first = 0;
    for (; first < count && capacityBefore[count] - capacityBefore[first] >= kwh; first++) {
      last = Math.max(last, first);
      while (capacityBefore[last + 1] - capacityBefore[first] < kwh) {
        last++;
      }
      double rest = kwh - (capacityBefore[last] - capacityBefore[first]);
      double price = runPrice(first, last) + partPrice(from, last, rest);
      if (price < least) {
        least = price;
        best = first;
      }
    }
    if (first == 0) {
      return 0;
    }
    double rest = kwh - (capacityBefore[count] - capacityBefore[first]);
    return runPrice(first - 1, count - 1) + partPrice(from, first - 1, rest) < least ? count : best;
  }

  private double runPrice(int first, int last) {
    return openingPrice[first] + priceBefore[last + 1] - priceBefore[first];
  }

  /** The change in price when a place takes only {@code kwh} in place of its full capacity. */
  private double partPrice(int from, int place, double kwh) {
    return (kwh - capacity[place]) * (kwh + capacity[place] + 2 * metExcessKwh[from + place]);
  }
}

package org.flexhedra.domain.internal.methods.devices;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.flexhedra.domain.internal.Vectors;

/**
 * Finds the cheapest schedule of a car with a charging curve, or of a vehicle with several stays,
 * at given prices. It serves where the quicker {@link BestResponse} cannot, whose slots are
 * independent of the level.
 *
 * <p>It goes through the slots, and keeps the least cost of reaching each <em>level</em> of stored
 * energy. That cost is convex and piecewise linear, and is kept as its corners.
 */
final class LevelCosts {
  private Corners corners = new Corners();
  private Corners next = new Corners();
  // What the last stay needed to end with.
  private double neededKwh;
  // For each slot of the last stay, the level up to which charging in that slot is dearer than
  // having charged before, and the same for discharging less.
  private double[] chargesFromKwh = {};
  private double[] dischargesFromKwh = {};

  private static final class Corners {
    double[] levelKwh = new double[16];
    double[] cost = new double[16];
    int size;

    void add(double kwh, double ownCost) {
      if (size > 0 && kwh <= levelKwh[size - 1]) {
        cost[size - 1] = Math.min(cost[size - 1], ownCost);
        return;
      }
      if (size == cost.length) {
        levelKwh = Arrays.copyOf(levelKwh, 2 * size);
        cost = Arrays.copyOf(cost, 2 * size);
      }
      levelKwh[size] = kwh;
      cost[size++] = ownCost;
    }

    /** The corner at which the cost, less a price for each kWh of the level, is least. */
    int cheapestAt(double price) {
      int best = 0;
      for (int corner = 1; corner < size; corner++) {
        best =
            cost[corner] - cost[best] < price * (levelKwh[corner] - levelKwh[best]) ? corner : best;
      }
      return best;
    }

    double clamped(double kwh) {
      return Math.max(levelKwh[0], Math.min(levelKwh[size - 1], kwh));
    }

    /** The cost of a level that can be reached. */
    double at(double kwh) {
      int found = Arrays.binarySearch(levelKwh, 0, size, kwh + 0.0);
      int after = Math.min(size - 1, found >= 0 ? found : -found - 1);
      return found >= 0 || after == 0
          ? cost[after]
          : cost[after - 1]
              + (cost[after] - cost[after - 1])
                  * (kwh - levelKwh[after - 1])
                  / (levelKwh[after] - levelKwh[after - 1]);
    }
  }

  /** Begins a car on level 0. */
  void start() {
    corners.size = 0;
    corners.add(0, 0);
  }

  /** Takes the car through a stay, whose prices begin at {@code offset}. */
  void stay(Device device, double[] prices, int offset) {
    if (device.tripBefore >= 0) {
      for (int corner = 0; corner < corners.size; corner++) {
        next.add(
            device.carriedShare * Math.max(0, corners.levelKwh[corner] - neededKwh),
            corners.cost[corner]);
      }
      turn();
    }
    if (chargesFromKwh.length < device.slots) {
      chargesFromKwh = new double[device.slots];
      dischargesFromKwh = new double[device.slots];
    }
    for (int place = 0; place < device.slots; place++) {
      double price = prices[offset + place];
      discharge(
          place,
          device.outKwh[place] / device.efficiency,
          device.efficiency * (price - device.outCost));
      charge(device, place, (price + device.inCost[place]) / device.efficiency);
      keepWithin(device.floorKwh(place), device.ceilingKwh(place));
    }
    neededKwh = device.endLeastKwh;
    keepWithin(neededKwh - device.efficiency * device.missableKwh, device.endMostKwh);
  }

  private void turn() {
    Corners old = corners;
    corners = next;
    next = old;
    next.size = 0;
  }

  private void discharge(int place, double fallKwh, double price) {
    if (fallKwh > 0) {
      int cheapest = corners.cheapestAt(price);
      dischargesFromKwh[place] = corners.levelKwh[cheapest];
      for (int corner = 0; corner <= cheapest; corner++) {
        next.add(corners.levelKwh[corner] - fallKwh, corners.cost[corner] - price * fallKwh);
      }
      for (int corner = cheapest; corner < corners.size; corner++) {
        next.add(corners.levelKwh[corner], corners.cost[corner]);
      }
      turn();
    }
  }

  /**
   * Levels up to the cheapest are best reached with no charging here, and the higher ones with as
   * much as the curve allows.
   */
  private void charge(Device device, int place, double price) {
    int cheapest = corners.cheapestAt(price);
    chargesFromKwh[place] = corners.levelKwh[cheapest];
    for (int corner = 0; corner <= cheapest; corner++) {
      next.add(corners.levelKwh[corner], corners.cost[corner]);
    }
    double[] bendsKwh = bendsOf(device, place);
    for (int corner = cheapest, bend = 0; corner < corners.size; corner++) {
      for (; bend < bendsKwh.length && bendsKwh[bend] < corners.levelKwh[corner]; bend++) {
        if (corner > cheapest) {
          addCharged(device, place, price, bendsKwh[bend], corners.at(bendsKwh[bend]));
        }
      }
      addCharged(device, place, price, corners.levelKwh[corner], corners.cost[corner]);
    }
    turn();
  }

  private void addCharged(Device device, int place, double price, double levelKwh, double cost) {
    double riseKwh = device.mostRiseKwh(place, levelKwh);
    next.add(levelKwh + riseKwh, cost + price * riseKwh);
  }

  /**
   * The levels at a slot's start at which another line of the curve, or the full power, takes over.
   * They rise.
   */
  private static double[] bendsOf(Device device, int place) {
    int lines = device.curveRows(place) + 1;
    double[] kwh = Vectors.filled(lines, device.inKwh[place]);
    double[] slope = new double[lines];
    int lowest = 0;
    for (int line = 1; line < lines; line++) {
      Device.CurveRow row = device.curveRow(place, line - 1);
      double perIn = row.perIn() + row.perLevel() * device.efficiency;
      kwh[line] = row.mostKwh() / perIn;
      slope[line] = -row.perLevel() / perIn;
      lowest = slope[line] > slope[lowest] ? line : lowest;
    }
    double[] bendsKwh = new double[lines];
    for (int bends = 0; ; bends++) {
      int following = -1;
      for (int line = 0; line < lines; line++) {
        double crossingKwh = (kwh[line] - kwh[lowest]) / (slope[lowest] - slope[line]);
        if (slope[line] < slope[lowest] && (following < 0 || crossingKwh < bendsKwh[bends])) {
          following = line;
          bendsKwh[bends] = crossingKwh;
        }
      }
      if (following < 0) {
        return Arrays.copyOf(bendsKwh, bends);
      }
      lowest = following;
    }
  }

  /** Drops the levels outside some bounds. Where rounding leaves none, the nearest stays. */
  private void keepWithin(double leastKwh, double mostKwh) {
    double lowKwh = corners.clamped(leastKwh);
    double highKwh = Math.max(lowKwh, corners.clamped(mostKwh));
    next.add(lowKwh, corners.at(lowKwh));
    for (int corner = 0; corner < corners.size && corners.levelKwh[corner] < highKwh; corner++) {
      if (corners.levelKwh[corner] > lowKwh) {
        next.add(corners.levelKwh[corner], corners.cost[corner]);
      }
    }
    next.add(highKwh, corners.at(highKwh));
    turn();
  }

  /** The least cost of all the stays so far, of which this device is the last. */
  double leastCost(Device device) {
    double endKwh = bestEndKwh(device);
    return corners.at(endKwh) + device.costOfEnd(endKwh);
  }

  private double bestEndKwh(Device device) {
    DoubleStream.Builder candidates =
        DoubleStream.builder().add(corners.clamped(device.endLeastKwh));
    for (int corner = 0; corner < corners.size; corner++) {
      candidates.add(corners.levelKwh[corner]);
      if (corner > 0 && device.missableKwh > 0) {
        // Missing energy has a rising price, which may meet the cost's slope between two corners.
        double slope =
            (corners.cost[corner] - corners.cost[corner - 1])
                / (corners.levelKwh[corner] - corners.levelKwh[corner - 1]);
        candidates.add(
            corners.clamped(
                device.endLeastKwh
                    - device.efficiency
                        * (slope * device.efficiency - device.priceOfMissing)
                        * device.missableKwh));
      }
    }
    return candidates
        .build()
        .reduce(
            (best, kwh) ->
                corners.at(kwh) + device.costOfEnd(kwh) < corners.at(best) + device.costOfEnd(best)
                    ? kwh
                    : best)
        .orElseThrow();
  }

  /** Writes the cheapest schedule of the last stay, which is this device's. */
  void writeSchedule(Device device, double[] inKwh, double[] outKwh) {
    double levelKwh = bestEndKwh(device);
    for (int place = device.slots - 1; place >= 0; place--) {
      double riseKwh =
          Math.max(
              0,
              Math.min(levelKwh - chargesFromKwh[place], device.mostRiseKwhUpTo(place, levelKwh)));
      levelKwh -= riseKwh;
      double fallKwh =
          Math.max(
              0,
              Math.min(
                  dischargesFromKwh[place] - levelKwh, device.outKwh[place] / device.efficiency));
      levelKwh += fallKwh;
      inKwh[place] = riseKwh / device.efficiency;
      outKwh[place] = fallKwh * device.efficiency;
    }
  }
}

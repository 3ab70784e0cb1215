package org.flexhedra.domain.internal.methods.devices;

/**
 * Finds the cheapest charging schedule for one car or battery at given prices, as if it were alone
 * on the site. {@link DeviceProgram} uses it to prove how cheap a plan can be at best, and the
 * built-in solver to get a large fleet's schedules nearly right in little time.
 *
 * <p>The answer is exact, and needs no solver. It goes through the <em>slots</em> (steps, or parts
 * of steps) of the stay, and keeps the cost of each <em>level</em> of stored energy that can be
 * reached. That cost is convex, and is kept as a list of segments by rising slope. A segment is
 * some more charging in one slot, or some less discharging.
 */
public final class BestResponse {
  /** The schedule that was found last. */
  public final double[] inKwh;

  public final double[] outKwh;

  /** The most by which rounding may have raised its cost. */
  double rounding;

  // The list runs from `cheapest` up to `end`. A slot's two segments are numbered 2 slot and one
  // more.
  private final double[] slopes;
  private final int[] segments;
  // By segment, what is still undecided and what is committed.
  private final double[] openKwh;
  private final double[] takenKwh;
  private final LevelCosts underCurve = new LevelCosts();
  private int cheapest;
  private int end;

  /** For stays of up to this many slots. */
  public BestResponse(int mostSlots) {
    inKwh = new double[mostSlots];
    outKwh = new double[mostSlots];
    slopes = new double[2 * mostSlots];
    segments = new int[2 * mostSlots];
    openKwh = new double[2 * mostSlots];
    takenKwh = new double[2 * mostSlots];
  }

  /** Finds the schedule, and returns its cost. The prices of its stay begin at {@code offset}. */
  public double find(Device device, double[] prices, int offset) {
    if (device.taper != null) {
      underCurve.start();
      underCurve.stay(device, prices, offset);
      underCurve.writeSchedule(device, inKwh, outKwh);
      rounding = 0;
      return underCurve.leastCost(device);
    }
    double efficiency = device.efficiency;
    double inverse = 1 / efficiency;
    double lowest = 0;
    double highest = 0;
    cheapest = 0;
    end = 0;
    for (int place = 0; place < device.slots; place++) {
      double price = prices[offset + place];
      double fall = device.outKwh[place] * inverse;
      double rise = device.inKwh[place] * efficiency;
      insert(2 * place, fall, efficiency * (price - device.outCost));
      insert(2 * place + 1, rise, (price + device.inCost[place]) * inverse);
      lowest -= fall;
      highest += rise;
      double floor = device.floorKwh(place);
      if (lowest < floor) {
        take(floor - lowest);
        lowest = floor;
      }
      double ceiling = place + 1 < device.slots ? device.ceilingKwh(place) : device.endMostKwh;
      if (highest > ceiling) {
        drop(highest - ceiling);
        highest = ceiling;
      }
    }
    finish(device, lowest);
    double sizeOfPrices = 0;
    double allKwh = 0;
    for (int place = 0; place < device.slots; place++) {
      inKwh[place] = takenKwh[2 * place + 1] * inverse;
      outKwh[place] = (device.outKwh[place] * inverse - takenKwh[2 * place]) * efficiency;
      sizeOfPrices += Math.abs(prices[offset + place]);
      allKwh += device.inKwh[place] + device.outKwh[place];
    }
    rounding = 1e-15 * sizeOfPrices * allKwh / device.slots;
    return cost(device, prices, offset, inKwh, outKwh, 0);
  }

  /** The cost of any schedule, whose first slot is at {@code start} in both arrays. */
  static double cost(
      Device device, double[] prices, int offset, double[] in, double[] out, int start) {
    double cost = 0;
    double inKwh = 0;
    double outKwh = 0;
    for (int place = 0; place < device.slots; place++) {
      cost +=
          prices[offset + place] * (in[start + place] - out[start + place])
              + device.inCost[place] * in[start + place];
      inKwh += in[start + place];
      outKwh += out[start + place];
    }
    return cost
        + device.outCost * outKwh
        + device.costOfEnd(device.efficiency * inKwh - outKwh / device.efficiency);
  }

  /** Takes what the end demands, and then what earns money. */
  private void finish(Device device, double lowest) {
    double level = lowest;
    while (device.missableKwh > 0 && cheapest < end && level < device.endLeastKwh) {
      double missingKwh =
          Math.max(
              0,
              (slopes[cheapest] * device.efficiency - device.priceOfMissing) * device.missableKwh);
      double wantedKwh =
          device.endLeastKwh - device.efficiency * Math.min(device.missableKwh, missingKwh) - level;
      double kwh = Math.min(wantedKwh, openKwh(cheapest));
      if (kwh <= 0) {
        break;
      }
      take(kwh);
      level += kwh;
      if (kwh == wantedKwh) {
        break;
      }
    }
    if (device.missableKwh == 0) {
      take(device.endLeastKwh - level);
    }
    while (cheapest < end && slopes[cheapest] + device.endCost < 0) {
      take(openKwh(cheapest));
    }
  }

  private void insert(int segment, double kwh, double slope) {
    openKwh[segment] = kwh;
    takenKwh[segment] = 0;
    if (kwh > 0) {
      int place = end++;
      for (; place > cheapest && slopes[place - 1] > slope; place--) {
        slopes[place] = slopes[place - 1];
        segments[place] = segments[place - 1];
      }
      slopes[place] = slope;
      segments[place] = segment;
    }
  }

  private double openKwh(int place) {
    return openKwh[segments[place]];
  }

  /** Commits energy from the cheap end. */
  private void take(double kwh) {
    for (double wanted = kwh; wanted > 0 && cheapest < end; ) {
      int segment = segments[cheapest];
      double taken = wanted < openKwh[segment] ? wanted : openKwh[segment];
      takenKwh[segment] += taken;

      openKwh[segment] -= taken;
      wanted -= taken;
      cheapest += openKwh[segment] == 0 ? 1 : 0;
    }
  }

  /** Gives up energy from the dear end. */
  private void drop(double kwh) {
    for (double unwanted = kwh; unwanted > 0 && cheapest < end; ) {
      int segment = segments[end - 1];
      double dropped = unwanted < openKwh[segment] ? unwanted : openKwh[segment];
      openKwh[segment] -= dropped;
      unwanted -= dropped;
      end -= openKwh[segment] == 0 ? 1 : 0;
    }
  }
}

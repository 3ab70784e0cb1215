package org.flexhedra.domain.internal.methods.devices;

/**
 * Tells a solver what one car or stationary battery can do: how much energy it can take and give
 * back in each time step, how full it may and must be, and what that costs. {@link
 * DeviceProgram#describe} fills it in.
 *
 * <p>Arrays have an entry for each <em>slot</em> (a time step, or a part of one) of the device's
 * stay. The <em>level</em> is the stored kWh, counted from arrival. A single object is filled again
 * for each device, to save allocations.
 */
public final class Device {
  /**
   * What a missing kWh costs, which is so high that the total missing energy is minimised first.
   */
  public static final double PRICE_OF_MISSING = 1000;

  public int branch;
  public int first;
  public int slots;

  /** The most kWh that the device can take, and give back, in each slot. */
  public final double[] inKwh;

  public final double[] outKwh;

  public double efficiency;

  /** The cost of each kWh taken in a slot, and of each given back, beside the price. */
  public final double[] inCost;

  public double outCost;

  /** The bounds of its level, at any time and at the end. */
  public double floorKwh;

  public double ceilingKwh;
  public double endLeastKwh;
  public double endMostKwh;

  /** The cost of each kWh by which its last level is above the least. */
  public double endCost;

  /**
   * The kWh that the device may miss, or 0. Missing m of this n costs {@code priceOfMissing m + m m
   * / 2n}.
   */
  public double missableKwh;

  /** What each missing kWh costs this device. It is higher for a higher priority. */
  public double priceOfMissing = PRICE_OF_MISSING;

  /** For stays of up to this many slots. */
  public Device(int mostSlots) {
    inKwh = new double[mostSlots];
    outKwh = new double[mostSlots];
    inCost = new double[mostSlots];
  }

  /** Makes this device stand for several identical devices. */
  public void scale(double count) {
    for (int place = 0; place < slots; place++) {
      inKwh[place] *= count;
      outKwh[place] *= count;
    }
    floorKwh *= count;
    ceilingKwh *= count;
    endLeastKwh *= count;
    endMostKwh *= count;
    missableKwh *= count;
  }

  /** The cost of ending on a level, with the cost of any energy that is then missing. */
  public double costOfEnd(double levelKwh) {
    double missingKwh = missingKwh(levelKwh);
    return missingKwh > 0
        ? missingKwh * (priceOfMissing + missingKwh / (2 * missableKwh))
        : endCost * (levelKwh - endLeastKwh);
  }

  public double missingKwh(double levelKwh) {
    return missableKwh > 0 ? Math.max(0, (endLeastKwh - levelKwh) / efficiency) : 0;
  }
}

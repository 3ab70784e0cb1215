package org.flexhedra.domain.internal.methods.devices;

import java.util.Objects;
import org.flexhedra.domain.internal.model.cars.Taper;
import org.jspecify.annotations.Nullable;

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

  /**
   * From this place in its stay on, a battery that started outside its band must end each slot
   * within the band.
   */
  public int inBandFrom = Integer.MAX_VALUE;

  public double bandFloorKwh;
  public double bandCeilingKwh;

  /** The curve that slows its charging, if any, and its hours in each slot. */
  public @Nullable Taper taper;

  public final double[] hours;

  /**
   * The trips before and after this stay, or -1. A trip has the number of the car that leaves for
   * it. What the last level is above the least is carried over the trip.
   */
  public int tripBefore = -1;

  public int tripAfter = -1;

  /**
   * The most that the trip before can carry, and by how much each kWh of that raises the first
   * level.
   */
  public double mostCarriedKwh;

  public double carriedShare;

  // The number of identical devices that this one stands for.
  double count = 1;

  /** For stays of up to this many slots. */
  public Device(int mostSlots) {
    inKwh = new double[mostSlots];
    outKwh = new double[mostSlots];
    inCost = new double[mostSlots];
    hours = new double[mostSlots];
  }

  /** The least level at the end of a slot. */
  public double floorKwh(int place) {
    return place < inBandFrom ? floorKwh : Math.max(floorKwh, bandFloorKwh);
  }

  /** The most level at the end of a slot. */
  public double ceilingKwh(int place) {
    return place < inBandFrom ? ceilingKwh : Math.min(ceilingKwh, bandCeilingKwh);
  }

  /** Whether a curve or a trip ties its levels, beyond their bounds. */
  public boolean hasCurveOrTrip() {
    return taper != null || tripBefore >= 0 || tripAfter >= 0;
  }

  /** The number of its curve's lines that hold in a slot. */
  public int curveRows(int place) {
    return taper == null || inKwh[place] == 0 ? 0 : taper.lineKw.length;
  }

  /**
   * The constraint {@code perIn * in + perLevel * level <= mostKwh} on the kWh taken in a slot, and
   * the level after it.
   */
  public record CurveRow(double perIn, double perLevel, double mostKwh) {}

  /**
   * A falling line binds at the slot's end. A rising line binds at its start, where the level is
   * lower by what the slot adds.
   */
  public CurveRow curveRow(int place, int line) {
    Taper own = Objects.requireNonNull(taper);
    double slope = hours[place] * own.lineSlope[line];
    return new CurveRow(
        1 + Math.max(0, slope), -slope / efficiency, count * hours[place] * own.lineKw[line]);
  }

  /** The most by which charging raises the level in a slot that starts on some level. */
  public double mostRiseKwh(int place, double levelKwh) {
    return efficiency
        * (taper == null
            ? inKwh[place]
            : Math.min(
                inKwh[place], count * taper.mostKwh(levelKwh / efficiency / count, hours[place])));
  }

  /** The same for a slot that ends on that level. */
  double mostRiseKwhUpTo(int place, double levelKwh) {
    return efficiency
        * (taper == null
            ? inKwh[place]
            : Math.min(
                inKwh[place],
                count * taper.mostKwhUpTo(levelKwh / efficiency / count, hours[place])));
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
    bandFloorKwh *= count;
    bandCeilingKwh *= count;
    this.count *= count;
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

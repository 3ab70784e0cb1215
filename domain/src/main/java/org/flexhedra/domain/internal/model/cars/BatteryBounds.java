package org.flexhedra.domain.internal.model.cars;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;

/**
 * What the battery of each of some {@link Cars} allows, for planning with discharging: its
 * discharging power, its losses, its wear and the bounds on its stored energy. Each array has an
 * entry for each car. A <em>level</em> is the stored kWh, counted from the charge on arrival. A car
 * that only charges has no losses here, so its level is the energy that it has taken.
 */
public final class BatteryBounds {
  /**
   * The most discharging power, the share of energy that is kept each way, and the cost of wear per
   * kWh discharged.
   */
  public final double[] outKw;

  public final double[] efficiency;
  public final double[] wear;

  /** The least and the most level at any time. */
  public final double[] floorKwh;

  public final double[] ceilingKwh;

  /** The least and the most level at the end of the stay, or of the horizon. */
  public final double[] endLeastKwh;

  public final double[] endMostKwh;

  /**
   * The band between the battery's own least and most state of charge. It is narrower than the
   * floor and the ceiling only for a battery that starts outside it. Such a battery stays inside
   * once it is back.
   */
  public final double[] bandFloorKwh;

  public final double[] bandCeilingKwh;

  private BatteryBounds(Function<Function<BatteryBounds, double[]>, double[]> column) {
    outKw = column.apply(bands -> bands.outKw);
    efficiency = column.apply(bands -> bands.efficiency);
    wear = column.apply(bands -> bands.wear);
    floorKwh = column.apply(bands -> bands.floorKwh);
    ceilingKwh = column.apply(bands -> bands.ceilingKwh);
    endLeastKwh = column.apply(bands -> bands.endLeastKwh);
    endMostKwh = column.apply(bands -> bands.endMostKwh);
    bandFloorKwh = column.apply(bands -> bands.bandFloorKwh);
    bandCeilingKwh = column.apply(bands -> bands.bandCeilingKwh);
  }

  /** The cars' own bounds, or equivalent bounds if the cars only charge. */
  public static BatteryBounds orCharging(Cars cars) {
    return cars.bands == null ? ofCharging(cars) : cars.bands;
  }

  private static BatteryBounds ofCharging(Cars cars) {
    BatteryBounds bands = new BatteryBounds(column -> new double[cars.size]);
    Arrays.fill(bands.efficiency, 1);
    System.arraycopy(cars.mostKwh, 0, bands.ceilingKwh, 0, cars.size);
    System.arraycopy(cars.leastKwh, 0, bands.endLeastKwh, 0, cars.size);
    System.arraycopy(cars.mostKwh, 0, bands.endMostKwh, 0, cars.size);
    Arrays.fill(bands.bandFloorKwh, Double.NEGATIVE_INFINITY);
    Arrays.fill(bands.bandCeilingKwh, Double.POSITIVE_INFINITY);
    Trips trips = cars.trips;
    for (int car = 0; trips != null && car < cars.size; car++) {
      if (trips.has(car)) {
        bands.ceilingKwh[car] = trips.roomKwh[car];
        bands.endMostKwh[car] = trips.roomKwh[car];
        bands.endLeastKwh[car] = trips.neededKwh[car];
      }
    }
    return bands;
  }

  static BatteryBounds of(Cars cars) {
    BatteryBounds bands = ofCharging(cars);
    for (int car = 0; car < cars.size; car++) {
      Battery battery = cars.fleet.battery(cars.session[car]);
      if (battery != null && cars.rules.discharges(cars.fleet, cars.session[car])) {
        bands.set(cars, car, battery);
      }
    }
    return bands;
  }

  private void set(Cars cars, int car, Battery battery) {
    int index = cars.session[car];
    double share = battery.efficiencyPercent() / 100;
    double percentKwh = battery.capacityKwh() / 100;
    outKw[car] = battery.maxDischargeKw();
    efficiency[car] = share;
    wear[car] = battery.wearPerKwh();
    double level = cars.rules.levelKwh().applyAsDouble(index);
    double ceiling = percentKwh * Math.max(0, battery.maxSoc() - battery.soc());
    double bandFloor = percentKwh * (battery.minSoc() - battery.soc());
    double bandCeiling = percentKwh * (battery.maxSoc() - battery.soc());
    // A car whose energy has it leave outside its band cannot be held to that band.
    boolean leavesOutside =
        battery.targetSoc().isEmpty()
            && !battery.hasTrip()
            && (bandCeiling < 0 || share * cars.fleet.energyKwh(index) < bandFloor);
    bandFloorKwh[car] = (leavesOutside ? Math.min(0, bandFloor) : bandFloor) - level;
    bandCeilingKwh[car] = (leavesOutside ? ceiling : bandCeiling) - level;
    floorKwh[car] = Math.min(0, bandFloorKwh[car]);
    Taper taper = cars.taper(car);
    if (cars.isVehicle(car)) {
      ceilingKwh[car] *= share;
      endMostKwh[car] = ceilingKwh[car];
      endLeastKwh[car] = Math.max(floorKwh[car], share * endLeastKwh[car]);
      return;
    }
    ceilingKwh[car] =
        Math.min(
            Math.max(0, bandCeilingKwh[car]),
            taper == null ? Double.POSITIVE_INFINITY : share * taper.mostHeldKwh);
    OptionalDouble target = battery.targetSoc();
    double least =
        target.isPresent()
            ? percentKwh * (Math.min(target.getAsDouble(), battery.maxSoc()) - battery.soc())
            : share * cars.fleet.minEnergyKwh(index);
    double most =
        target.isPresent() ? ceiling : Math.min(ceiling, share * cars.fleet.energyKwh(index));
    // The final levels are cut to what the car can reach. Energy that fits after the horizon may be
    // left for then.
    double fitsKwh = Math.min(ceilingKwh[car], share * BatteryNeeds.fitsKwh(cars, car, taper));
    double withinKwh =
        share * BatteryNeeds.dueKwh(cars, car, taper, (Math.min(least, ceiling) - level) / share);
    endLeastKwh[car] = Math.max(floorKwh[car], Math.min(withinKwh, fitsKwh));
    // A battery that is already too full need not discharge, so that staying idle is always
    // possible.
    endMostKwh[car] = Math.min(Math.max(0, most - level), fitsKwh);
    // A battery that has no time to get back into its band is not held to it.
    if (endLeastKwh[car] > bandCeilingKwh[car] + Shortfall.NOISE_KWH
        || endMostKwh[car] < bandFloorKwh[car]) {
      bandFloorKwh[car] = floorKwh[car];
      bandCeilingKwh[car] = ceilingKwh[car];
    }
  }

  /**
   * These bounds, with each car's least final level lowered by its missing energy, in kWh at the
   * charger. A vehicle that misses energy has none to carry on.
   */
  public BatteryBounds lowered(Cars cars, double[] missingKwh) {
    BatteryBounds bands = only(Orders.identity(outKw.length));
    for (int car = 0; car < outKw.length; car++) {
      bands.endLeastKwh[car] =
          Math.max(
              Math.min(0, endLeastKwh[car]), endLeastKwh[car] - efficiency[car] * missingKwh[car]);
      if (cars.isVehicle(car)
          && missingKwh[car] > Shortfall.NOISE_KWH
          && Double.isFinite(missingKwh[car])) {
        bands.endMostKwh[car] =
            Math.min(endMostKwh[car], bands.endLeastKwh[car] + Shortfall.NOISE_KWH / 4);
      }
    }
    return bands;
  }

  /**
   * These bounds, less what no charging could bring. It is these very bounds if all is within
   * reach.
   */
  public BatteryBounds withinReach(Cars cars) {
    double[] missingKwh = Shortfall.unavoidable(cars);
    // An interior-point method needs some slack.
    return Vectors.sum(missingKwh) == 0
        ? this
        : lowered(
            cars,
            Arrays.stream(missingKwh)
                .map(kwh -> kwh > 0 ? kwh + Shortfall.NOISE_KWH / 4 : 0)
                .toArray());
  }

  /** Whether a level is within a battery's own band. */
  public boolean isInBand(int car, double levelKwh) {
    return levelKwh >= bandFloorKwh[car] - Shortfall.NOISE_KWH
        && levelKwh <= bandCeilingKwh[car] + Shortfall.NOISE_KWH;
  }

  /** These bounds, in which some stays end with no more than they need. */
  public BatteryBounds carryingNothingFrom(int[] stays) {
    BatteryBounds bands = only(Orders.identity(outKw.length));
    Arrays.stream(stays).forEach(car -> bands.endMostKwh[car] = endLeastKwh[car]);
    return bands;
  }

  /**
   * A car's level on arrival, which is above 0 only for a vehicle that has carried energy on.
   *
   * @param riseKwh by how much each car's level rises in its own stay
   */
  public double arrivalKwh(Cars cars, int car, IntToDoubleFunction riseKwh) {
    return efficiency[car]
        * cars.carriedKwh(
            car,
            stay -> riseKwh.applyAsDouble(stay) / efficiency[stay],
            stay -> endLeastKwh[stay] / efficiency[stay]);
  }

  /**
   * These bounds, with the final level of each car that misses energy fixed at its minimum less the
   * missing energy.
   */
  public BatteryBounds pinned(double[] missingKwh) {
    BatteryBounds bands = only(Orders.identity(outKw.length));
    for (int car = 0; car < outKw.length; car++) {
      if (missingKwh[car] > 0) {
        bands.endLeastKwh[car] -= efficiency[car] * missingKwh[car];
        bands.endMostKwh[car] = bands.endLeastKwh[car];
      }
    }
    return bands;
  }

  BatteryBounds only(int[] chosen) {
    return new BatteryBounds(column -> Vectors.at(column.apply(this), chosen));
  }

  boolean canDischarge() {
    return Vectors.max(outKw) > 0;
  }

  /** By how much a level rises when this energy passes the charger. */
  public double rise(int car, double kwh) {
    return kwh > 0 ? kwh * efficiency[car] : kwh / efficiency[car];
  }

  /** The energy at the charger that makes a level rise by this much. */
  public double kwhFor(int car, double riseKwh) {
    return riseKwh > 0 ? riseKwh / efficiency[car] : riseKwh * efficiency[car];
  }
}

package org.flexhedra.domain.internal.model.cars;

import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Detail;

/**
 * Values to assume where the user's input says nothing about a battery's efficiency, discharging
 * power, least state of charge or cost of wear. NaN means that there is no default.
 */
public record BatteryDefaults(
    double efficiencyPercent, double maxDischargeKw, double minSoc, double wearPerKwh) {
  public static final BatteryDefaults NONE =
      new BatteryDefaults(Double.NaN, Double.NaN, Double.NaN, Double.NaN);

  /** A car's battery, with the defaults in place of its unset properties. */
  public Battery ofCar(Battery battery) {
    return with(
        with(ofStationary(battery), Detail.MAX_DISCHARGE_KW, maxDischargeKw),
        Detail.MIN_SOC,
        minSoc);
  }

  /**
   * A stationary battery, with the default efficiency and wear. The defaults for power and least
   * charge are only for cars.
   */
  public Battery ofStationary(Battery battery) {
    return with(
        with(battery, Detail.EFFICIENCY, efficiencyPercent), Detail.WEAR_PER_KWH, wearPerKwh);
  }

  private static Battery with(Battery battery, Detail column, double value) {
    return Double.isNaN(value) ? battery : battery.orElse(column, value);
  }
}

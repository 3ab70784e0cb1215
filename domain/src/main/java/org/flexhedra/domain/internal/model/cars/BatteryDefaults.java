package org.flexhedra.domain.internal.model.cars;

import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.ChargingCurve;
import org.flexhedra.domain.fleet.Detail;
import org.jspecify.annotations.Nullable;

/**
 * Values to assume where the user's input says nothing about a battery's efficiency, discharging
 * power, least state of charge, cost of wear or charging curve. NaN means that there is no default.
 */
public record BatteryDefaults(
    double efficiencyPercent,
    double maxDischargeKw,
    double minSoc,
    double wearPerKwh,
    @Nullable ChargingCurve curve) {
  public static final BatteryDefaults NONE =
      new BatteryDefaults(Double.NaN, Double.NaN, Double.NaN, Double.NaN);

  /** Defaults with no curve. */
  public BatteryDefaults(
      double efficiencyPercent, double maxDischargeKw, double minSoc, double wearPerKwh) {
    this(efficiencyPercent, maxDischargeKw, minSoc, wearPerKwh, null);
  }

  /** A car's battery, with the defaults in place of its unset properties. */
  public Battery ofCar(Battery battery) {
    Battery filled =
        with(
            with(ofStationary(battery), Detail.MAX_DISCHARGE_KW, maxDischargeKw),
            Detail.MIN_SOC,
            minSoc);
    return curve == null ? filled : filled.orElse(curve);
  }

  /**
   * A stationary battery, with the default efficiency and wear. The other defaults are only for
   * cars.
   */
  public Battery ofStationary(Battery battery) {
    return with(
        with(battery, Detail.EFFICIENCY, efficiencyPercent), Detail.WEAR_PER_KWH, wearPerKwh);
  }

  private static Battery with(Battery battery, Detail column, double value) {
    return Double.isNaN(value) ? battery : battery.orElse(column, value);
  }
}

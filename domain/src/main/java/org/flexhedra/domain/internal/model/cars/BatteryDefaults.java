package org.flexhedra.domain.internal.model.cars;

import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Detail;

/** What holds for batteries that state nothing themselves. NaN is not set. */
public record BatteryDefaults(
    double efficiencyPercent, double maxDischargeKw, double minSoc, double wearPerKwh) {
  public static final BatteryDefaults NONE =
      new BatteryDefaults(Double.NaN, Double.NaN, Double.NaN, Double.NaN);

  /** A car's battery, with what it leaves unset. */
  public Battery ofCar(Battery battery) {
    return with(
        with(ofStationary(battery), Detail.MAX_DISCHARGE_KW, maxDischargeKw),
        Detail.MIN_SOC,
        minSoc);
  }

  /** A site's own battery has its own floor and power. */
  public Battery ofStationary(Battery battery) {
    return with(
        with(battery, Detail.EFFICIENCY, efficiencyPercent), Detail.WEAR_PER_KWH, wearPerKwh);
  }

  private static Battery with(Battery battery, Detail column, double value) {
    return Double.isNaN(value) ? battery : battery.orElse(column, value);
  }
}

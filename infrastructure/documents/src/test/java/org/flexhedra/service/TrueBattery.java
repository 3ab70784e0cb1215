package org.flexhedra.service;

/**
 * A battery of 40 kWh, second by second. It may slow from 20 kW at half full to 2 kW when it is
 * full.
 */
final class TrueBattery {
  static final String CURVE = "0:20 50:20 100:2";
  private static final double KWH = 40;
  private static final double EFFICIENCY = 0.95;
  private static final double RESERVE_KWH = 8;

  private final boolean tapers;
  private double storedKwh;

  TrueBattery(double soc, boolean tapers) {
    this.tapers = tapers;
    storedKwh = KWH * soc / 100;
  }

  /** The fields of an event that describe it. */
  String fields() {
    return ",'battery_kwh':40" + (tapers ? ",'curve':'" + CURVE + "'" : "");
  }

  double soc() {
    return 100 * storedKwh / KWH;
  }

  /** Runs for a second under a limit, and returns the power. */
  double draw(double limitKw) {
    double curveKw = tapers ? Math.min(20, 20 - 18 * (soc() - 50) / 50) : 20;
    double kw = Math.min(Math.min(limitKw, curveKw), 3600 * (KWH - storedKwh) / EFFICIENCY);
    storedKwh += kw / 3600 * (kw > 0 ? EFFICIENCY : 1 / EFFICIENCY);
    return kw;
  }

  /** Makes a trip, and returns the kWh that had to be charged on the road. */
  double drive(double tripKwh) {
    double missingKwh = Math.max(0, RESERVE_KWH + tripKwh - storedKwh);
    storedKwh += missingKwh - tripKwh;
    return missingKwh;
  }
}

package org.flexhedra.domain.internal.model.cars;

import java.util.List;
import org.flexhedra.domain.fleet.ChargingCurve;

/**
 * How one car's battery limits its charging power as it fills, by its {@link ChargingCurve}. The
 * methods plan on the lines of a {@link ConcaveCurve}, and the checks go by the true curve.
 *
 * <p>The battery's state is given as <em>held</em> kWh: the energy at the charger that it has
 * gained since the plan took it over. A constant power is safe if it is under the curve both at its
 * start and at its end.
 */
public final class Taper {
  // A run's power has six decimals, and a method's answer has errors of about that size.
  private static final double ROUNDING_KW = 1e-4;

  /** The power that the car never exceeds. */
  public final double topKw;

  /**
   * The sloping lines that the power stays under: each one's power at 0 kWh held, and its rise for
   * each kWh.
   */
  public final double[] lineKw;

  public final double[] lineSlope;

  /** The most kWh held up to which those lines are valid. */
  public final double mostHeldKwh;

  /** Whether the lines give up some of the true curve. */
  public final boolean isFlattened;

  private final ConcaveCurve.Range range;
  private final ConcaveCurve planned;
  private final double startSoc;
  private final double kwhPerPercent;

  Taper(
      ConcaveCurve.Range range,
      ConcaveCurve planned,
      double startSoc,
      double kwhPerPercent,
      boolean isFlattened) {
    this.range = range;
    this.planned = planned;
    this.startSoc = startSoc;
    this.kwhPerPercent = kwhPerPercent;
    this.isFlattened = isFlattened;
    topKw =
        planned.lines().stream()
            .filter(line -> line.slope() == 0)
            .mapToDouble(ConcaveCurve.Line::kw)
            .reduce(range.chargerKw(), Math::min);
    List<ConcaveCurve.Line> sloping =
        planned.lines().stream().filter(line -> line.slope() != 0).toList();
    lineKw = sloping.stream().mapToDouble(line -> line.at(startSoc)).toArray();
    lineSlope = sloping.stream().mapToDouble(line -> line.slope() / kwhPerPercent).toArray();
    mostHeldKwh = Math.max(0, (range.toSoc() - startSoc) * kwhPerPercent);
  }

  /** The same battery, with its held kWh counted from another state. */
  Taper from(double heldKwh) {
    return new Taper(
        range, planned, startSoc + heldKwh / kwhPerPercent, kwhPerPercent, isFlattened);
  }

  /**
   * The most that a plan gives the car in some hours at a constant power, if it holds so much at
   * their start.
   */
  public double mostKwh(double heldKwh, double hours) {
    return mostKwh(heldKwh, hours, -1);
  }

  /** The same if the car holds so much at their end. */
  public double mostKwhUpTo(double heldKwh, double hours) {
    return mostKwh(heldKwh, hours, 1);
  }

  private double mostKwh(double heldKwh, double hours, int side) {
    double kw = topKw;
    for (int line = 0; line < lineKw.length; line++) {
      kw =
          Math.min(
              kw,
              (lineKw[line] + lineSlope[line] * heldKwh)
                  / (1 + hours * Math.max(0, side * lineSlope[line])));
    }
    return Math.max(0, kw) * hours;
  }

  /** The highest constant power at which the car really passes between two states. */
  public double leastKw(double fromKwh, double toKwh) {
    return Math.min(
        range.chargerKw(),
        range
            .curve()
            .leastKw(startSoc + fromKwh / kwhPerPercent, startSoc + toKwh / kwhPerPercent));
  }

  /** The lowest power of the true curve among all the states that a plan may pass. */
  double leastKw() {
    return range.curve().leastKw(range.fromSoc(), range.toSoc());
  }

  /**
   * Whether the car really takes some energy at a constant power, if that and what it holds may be
   * off by {@code slackKwh}.
   */
  public boolean allows(double heldKwh, double kwh, double hours, double slackKwh) {
    double middleKwh = heldKwh + kwh / 2;
    double reachKwh = Math.max(0, kwh / 2 - slackKwh);
    return kwh <= 0
        || kwh
            <= slackKwh
                + hours * (ROUNDING_KW + leastKw(middleKwh - reachKwh, middleKwh + reachKwh));
  }
}

package org.flexhedra.domain.internal.scheduling.charger;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.ChargingCurve;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.jspecify.annotations.Nullable;

/**
 * Tells how much of the power on offer a car really takes. A car with a charging curve takes less
 * than its limit as its battery fills, and any other car takes all.
 */
final class Intake {
  /**
   * A car with a curve that lacks no more than this has its energy, as a plan's powers are rounded.
   */
  static final double SLACK_KWH = 1e-4;

  private static final int HALVINGS = 16;

  private final @Nullable ChargingCurve curve;
  private final double arrivalSoc;
  private final double kwhPerPercent;
  private final double keptBothWays;

  /**
   * The session's battery must have its state of charge on arrival: see {@link VehicleArrivals}.
   */
  Intake(Session session) {
    Optional<Battery> battery = session.battery();
    curve = battery.flatMap(Battery::chargingCurve).orElse(null);
    arrivalSoc = battery.map(Battery::soc).orElse(0.0);
    kwhPerPercent = battery.map(Battery::kwhPerPercent).orElse(1.0);
    keptBothWays = battery.map(own -> Math.pow(own.efficiencyPercent() / 100, 2)).orElse(1.0);
  }

  boolean hasCurve() {
    return curve != null;
  }

  /** The energy that the car takes of what is offered, less what it gives back. */
  double kwhOf(List<PowerSpan> offered) {
    if (curve == null) {
      return PowerSpan.kwhOf(offered);
    }
    double soc = arrivalSoc;
    double kwh = 0;
    for (PowerSpan span : offered) {
      double after = socAfter(soc, span);
      kwh += span.kw() > 0 ? (after - soc) * kwhPerPercent : span.kwSeconds() / 3600;
      soc = after;
    }
    return kwh;
  }

  /** Whether the car takes this much of what is offered. */
  boolean reaches(List<PowerSpan> offered, double kwh) {
    return kwhOf(offered) >= kwh - (curve == null ? Shortfall.NOISE_KWH : SLACK_KWH);
  }

  /** Whether the car takes all that is offered. */
  boolean takesAll(List<PowerSpan> offered) {
    return curve == null || reaches(offered, PowerSpan.kwhOf(offered));
  }

  private double socAfter(double soc, PowerSpan span) {
    return curve != null && span.kw() > 0
        ? curve.socAfter(soc, span.seconds() / 3600.0, span.kw(), kwhPerPercent)
        : soc + span.kwSeconds() / 3600 / kwhPerPercent / (span.kw() < 0 ? keptBothWays : 1);
  }

  /**
   * The second by which a car that only charges has taken some energy, or the last of all seconds
   * if it never has.
   */
  long secondWith(List<PowerSpan> offered, double kwSeconds) {
    double missing = kwSeconds;
    double soc = arrivalSoc;
    for (PowerSpan span : offered) {
      if (missing <= 1e-6) {
        return span.start();
      }
      double seconds =
          curve == null
              ? missing / span.kw()
              : 3600
                  * curve.hoursBetween(
                      soc, soc + missing / 3600 / kwhPerPercent, span.kw(), kwhPerPercent);
      if (seconds - 1e-6 <= span.seconds()) {
        return span.start() + (long) Math.ceil(seconds - 1e-6);
      }
      double after = socAfter(soc, span);
      missing -= curve == null ? span.kwSeconds() : 3600 * (after - soc) * kwhPerPercent;
      soc = after;
    }
    return Long.MAX_VALUE;
  }

  /**
   * The least strength, from 0 to 1, at which an offer gives the car some energy. It is 1 if none
   * does.
   *
   * @param offerAt an offer that grows with its strength
   */
  double leastStrength(DoubleFunction<List<PowerSpan>> offerAt, double kwh) {
    if (reaches(offerAt.apply(0), kwh)) {
      return 0;
    }
    double low = 0;
    double high = 1;
    for (int halvings = kwhOf(offerAt.apply(1)) >= kwh ? HALVINGS : 0; halvings > 0; halvings--) {
      double middle = (low + high) / 2;
      if (kwhOf(offerAt.apply(middle)) >= kwh) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }
}

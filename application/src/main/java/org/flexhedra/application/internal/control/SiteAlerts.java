package org.flexhedra.application.internal.control;

import java.util.List;
import java.util.function.Supplier;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.control.Meter;
import org.flexhedra.domain.internal.control.ReportedGoal;
import org.flexhedra.domain.internal.control.Uptake;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;

/**
 * Alerts the operator of a live site to chargers that cannot be steered, meters that have fallen
 * silent, and readings above a hard limit.
 */
final class SiteAlerts {
  private SiteAlerts() {}

  /** {@code booked} are the cars whose chargers cannot be steered. */
  static void raise(
      Site site,
      Policy policy,
      List<Site.Member> booked,
      Supplier<ReportedGoal> reported,
      long now) {
    booked.forEach(
        member -> site.raise(Bookings.alertOf(site.car(member.id()), member, policy, now)));
    for (Meter meter : site.reports.meters()) {
      if (meter.isSilent(now)) {
        String message =
            "The meter "
                + SiteEvents.placeOf(meter.circuit())
                + " has been silent since "
                + policy.minuteOf(meter.last().heardAt())
                + ". Until it reports, plans allow for "
                + Numbers.rounded(meter.assumedKw(now))
                + " kW of other load, the most of its last day. If the meter is gone for good, send"
                + " a meter event in which removed is true.";
        site.raise(new Alert(Alert.Kind.SILENT_METER, meter.circuit(), "", message, now));
      } else if (meter.lines().stream().anyMatch(line -> line.isSilent(now))) {
        String message =
            "The meter "
                + SiteEvents.placeOf(meter.circuit())
                + " has given no amps since "
                + policy.minuteOf(meter.lines().get(0).last().heardAt())
                + ". Until it does, plans allow for the most other load that each line had on its"
                + " last day. If it will give no more, send a meter event in which removed is true,"
                + " and then go on with its readings.";
        site.raise(
            new Alert(Alert.Kind.SILENT_METER, meter.circuit(), EventField.AMPS, message, now));
      }
    }
    site.justRead.forEach(
        (limit, kw) -> {
          double limitKw =
              policy.settings.hardLimit()
                  ? reported.get().limitNowKw(limit)
                  : Double.POSITIVE_INFINITY;
          if (kw > limitKw + Uptake.IDLE_KW) {
            site.raise(overload(policy, limit, kw, limitKw, now));
          }
        });
  }

  private static Alert overload(Policy policy, int limit, double kw, double limitKw, long now) {
    SiteLimits limits = policy.limits;
    String name = limits.tree.name(limits.circuitOf(limit));
    String line = limits.isLine(limit) ? "L" + (limits.lineOf(limit) + 1) : "";
    double kwPerUnit = line.isEmpty() ? 1 : limits.kwPerAmp();
    String message =
        "At "
            + policy.minuteOf(now)
            + ", the meter "
            + SiteEvents.placeOf(name)
            + " showed "
            + Numbers.roundedApart(kw / kwPerUnit, limitKw / kwPerUnit)
            + (line.isEmpty() ? " kW" : " A on " + line)
            + ", above the limit of "
            + Numbers.roundedApart(limitKw / kwPerUnit, kw / kwPerUnit)
            + (line.isEmpty() ? " kW" : " A")
            + ". If other load often jumps, raise the policy's "
            + Spelling.FIELDS.of(Option.HEADROOM_KW)
            + ".";
    return new Alert(Alert.Kind.OVERLOAD, name, line, message, now);
  }
}

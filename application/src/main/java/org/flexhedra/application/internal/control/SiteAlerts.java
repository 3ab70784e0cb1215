package org.flexhedra.application.internal.control;

import java.util.List;
import java.util.function.Supplier;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.control.Meter;
import org.flexhedra.domain.internal.control.ReportedGoal;
import org.flexhedra.domain.internal.control.Uptake;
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
      }
    }
    site.justRead.forEach(
        (circuit, kw) -> {
          double limitKw =
              policy.settings.hardLimit()
                  ? reported.get().limitNowKw(circuit)
                  : Double.POSITIVE_INFINITY;
          if (kw > limitKw + Uptake.IDLE_KW) {
            String name = policy.settings.goal().circuits().name(circuit);
            String message =
                "At "
                    + policy.minuteOf(now)
                    + ", the meter "
                    + SiteEvents.placeOf(name)
                    + " showed "
                    + Numbers.roundedApart(kw, limitKw)
                    + " kW, above the limit of "
                    + Numbers.roundedApart(limitKw, kw)
                    + " kW. If other load often jumps, raise the policy's "
                    + Spelling.FIELDS.of(Option.HEADROOM_KW)
                    + ".";
            site.raise(new Alert(Alert.Kind.OVERLOAD, name, "", message, now));
          }
        });
  }
}

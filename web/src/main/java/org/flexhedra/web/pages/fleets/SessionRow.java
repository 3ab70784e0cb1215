package org.flexhedra.web.pages.fleets;

import java.time.ZoneId;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.service.fleets.ListedSession;
import org.flexhedra.web.pages.Timeline;
import org.flexhedra.web.pages.Words;

/**
 * A session in a table. Its schedule and the energy that it gets are for a plan's. A note is an
 * empty text where there is nothing to add.
 *
 * @param energy what it must have by its departure
 */
public record SessionRow(
    String id,
    String place,
    String arrival,
    String departure,
    String energy,
    String energyNote,
    String power,
    String planned,
    String plannedNote,
    String schedule,
    Timeline timeline) {
  private static final int WRITTEN_RUNS = 6;

  static SessionRow of(ListedSession listed, ZoneId zone) {
    Session session = listed.session();
    return new SessionRow(
        UserText.shown(session.id(), 200),
        UserText.shown(
            session.isStationary()
                ? ListedSession.placeOf("The site's battery", listed.place())
                : listed.place(),
            200),
        Words.date(session.arrival(), zone),
        Words.date(session.departure(), zone),
        kwh(session.minEnergyKwh()),
        energyNoteOf(session),
        session.maxPowerKw() > 0 ? Words.amount(session.maxPowerKw()) + " kW" : "not stated",
        kwh(listed.plannedKwh()),
        listed.givenBackKwh() > 0 ? "after giving back " + kwh(listed.givenBackKwh()) : "",
        listed.runs().isEmpty()
            ? "None"
            : Words.runs(listed.runs(), WRITTEN_RUNS, session.arrival(), zone),
        Timeline.of(
            session.arrival(),
            session.departure(),
            session.arrival(),
            session.departure(),
            listed.runs()));
  }

  private static String energyNoteOf(Session session) {
    Battery battery = session.battery().orElse(null);
    if (battery != null && battery.hasTrip()) {
      return "for "
          + UserText.shown(session.vehicle().orElseThrow(), 200)
          + ", before a trip of "
          + kwh(battery.tripKwh());
    }
    if (battery != null && battery.targetSoc().isPresent()) {
      double target = Math.min(battery.targetSoc().getAsDouble(), battery.maxSoc());
      return "from " + Words.percent(battery.soc() / 100) + " to " + Words.percent(target / 100);
    }
    String most = kwh(session.energyKwh());
    return most.equals(kwh(session.minEnergyKwh())) ? "" : "and can take " + most;
  }

  private static String kwh(double energy) {
    return Words.amount(energy) + " kWh";
  }
}

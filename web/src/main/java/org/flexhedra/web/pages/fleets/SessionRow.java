package org.flexhedra.web.pages.fleets;

import java.time.ZoneId;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.service.fleets.ListedSession;
import org.flexhedra.web.pages.Timeline;
import org.flexhedra.web.pages.Words;

/** A session in a table. Its schedule and the energy that it gets are for a plan's. */
public record SessionRow(
    String id,
    String place,
    String arrival,
    String departure,
    String energy,
    String power,
    String planned,
    String schedule,
    Timeline timeline) {
  private static final int WRITTEN_RUNS = 6;

  static SessionRow of(ListedSession session, ZoneId zone) {
    return new SessionRow(
        Cells.shown(session.id(), 200),
        Cells.shown(session.place(), 200),
        Words.date(session.arrival(), zone),
        Words.date(session.departure(), zone),
        Words.amount(session.energyKwh()) + " kWh",
        session.maxPowerKw() > 0 ? Words.amount(session.maxPowerKw()) + " kW" : "not stated",
        Words.amount(session.plannedKwh()) + " kWh",
        session.runs().isEmpty()
            ? "None"
            : Words.runs(session.runs(), WRITTEN_RUNS, session.arrival(), zone),
        Timeline.of(
            session.arrival(),
            session.departure(),
            session.arrival(),
            session.departure(),
            session.runs()));
  }
}

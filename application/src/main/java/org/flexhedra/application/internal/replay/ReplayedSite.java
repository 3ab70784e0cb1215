package org.flexhedra.application.internal.replay;

import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.flexhedra.application.internal.control.Decision;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.Site;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * Stands in for real chargers and cars while a {@link Replay} simulates live control on past
 * charging sessions. It gives the controller events, such as arrivals, carries out the schedules
 * that come back, and records what each car drew. {@link ObedientSite} does so perfectly, and
 * {@link SimulatedSite} with delays and faults. Times are seconds since the epoch.
 */
interface ReplayedSite {
  /**
   * Takes the events that have reached the controller by a time. Each stay that the history can now
   * learn from is handed to {@code ended}.
   */
  List<Event> takeEventsUntil(Instant now, Consumer<Session> ended);

  /**
   * Sends a round's schedules to the chargers. Returns the second of the next round, which may lie
   * after the end of the replay.
   */
  long follow(Decision decision, Site known);

  /** The runs of a car or a battery. They may reach beyond its stay. */
  List<PowerSpan> runsOf(String id);
}

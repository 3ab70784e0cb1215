package org.flexhedra.application.internal.replay;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.flexhedra.application.internal.control.Decision;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.Revision;
import org.flexhedra.application.internal.control.Site;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.time.Horizon;

/**
 * A simulated charging site at which nothing goes wrong: each car draws exactly the power that it
 * is told to, and only arrivals and departures are reported. A {@link Replay} of past sessions uses
 * it when no faults need simulating, as it takes fewer calls of the controller than a {@link
 * SimulatedSite}.
 */
final class ObedientSite implements ReplayedSite {
  private final LogEvents log;
  private final Horizon whole;
  private final boolean hasSlowPlans;
  private final Map<String, List<PowerSpan>> runsById = new HashMap<>();

  /** {@code hasSlowPlans} tells that the plans hedge, or follow how full batteries are. */
  ObedientSite(LogEvents log, Horizon whole, boolean hasSlowPlans) {
    this.log = log;
    this.whole = whole;
    this.hasSlowPlans = hasSlowPlans;
  }

  @Override
  public List<Event> takeEventsUntil(Instant now, Consumer<Session> ended) {
    return log.takeUntil(now, arrived -> {}, ended);
  }

  @Override
  public long follow(Decision decision, Site known) {
    Revision revision = decision.revision();
    for (Revision.Change change : revision.changes()) {
      runsById.put(
          change.id(),
          PowerSpan.replacedFrom(revision.plannedAt(), runsOf(change.id()), change.after()));
    }
    return new NextRound(decision, known, whole, hasSlowPlans)
        .second(log, this::secondsLeftWhenDone);
  }

  /** How long before its real departure a car's runs end. */
  private long secondsLeftWhenDone(Session stay) {
    List<PowerSpan> runs = runsOf(stay.id());
    return runs.isEmpty()
        ? Long.MAX_VALUE
        : stay.departure().getEpochSecond() - runs.get(runs.size() - 1).end();
  }

  @Override
  public List<PowerSpan> runsOf(String id) {
    return runsById.getOrDefault(id, List.of());
  }
}

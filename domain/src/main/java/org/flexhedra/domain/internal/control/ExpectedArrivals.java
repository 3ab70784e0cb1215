package org.flexhedra.domain.internal.control;

import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.StreamSupport;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;

/**
 * Stand-ins for cars to come: those that came at the same time of the latest week that is known.
 */
public final class ExpectedArrivals {
  private final List<Session> log;
  private final List<Session> history;
  private final Circuits tree;

  /** The log is that of a replay, of which only the past is used. Either may be empty. */
  public ExpectedArrivals(Fleet log, Fleet history, Circuits tree) {
    this.log = byArrival(log);
    this.history = byArrival(history);
    this.tree = tree;
  }

  private static List<Session> byArrival(Fleet fleet) {
    return StreamSupport.stream(fleet.spliterator(), false)
        .filter(session -> !session.isStationary())
        .sorted(Comparator.comparing(Session::arrival))
        .toList();
  }

  /** Those that come after one time and before another. Their ids are no real session's. */
  public List<Session> between(ZonedDateTime now, Instant end) {
    List<Session> standIns = new ArrayList<>();
    for (ZonedDateTime from = now; from.toInstant().isBefore(end); from = from.plusDays(1)) {
      ZonedDateTime to =
          from.plusDays(1).toInstant().isBefore(end) ? from.plusDays(1) : end.atZone(now.getZone());
      long weeks = weeksUntil(to, now.toInstant());
      boolean isInLog =
          !log.isEmpty() && !log.get(0).arrival().isAfter(to.minusWeeks(weeks).toInstant());
      List<Session> known = isInLog || history.isEmpty() ? log : history;
      // A history may end long before, or even after. Its last day may be cut off.
      weeks = isInLog || history.isEmpty() ? weeks : weeksUntil(to, endOfHistory(now));
      Instant last = to.minusWeeks(weeks).toInstant();
      for (int index = firstAfter(known, from.minusWeeks(weeks).toInstant());
          index < known.size() && !known.get(index).arrival().isAfter(last);
          index++) {
        Session past = known.get(index);
        // One that is still there has not shown how long it stays.
        if ((!isInLog || !past.departure().isAfter(now.toInstant())) && past.minEnergyKwh() > 0) {
          standIns.add(
              standIn(
                  past,
                  past.arrival().atZone(now.getZone()).plusWeeks(weeks).toInstant(),
                  standIns.size()));
        }
      }
    }
    standIns.removeIf(session -> !session.arrival().isBefore(end));
    return standIns;
  }

  /** The end of its last day, or the present if that day is still going on. */
  private Instant endOfHistory(ZonedDateTime now) {
    ZonedDateTime last = history.get(history.size() - 1).arrival().atZone(now.getZone());
    ZonedDateTime end = last.toLocalDate().plusDays(1).atStartOfDay(now.getZone());
    return (last.isAfter(now) || end.isBefore(now) ? end : now).toInstant();
  }

  /** Whether there is anything to go by, up to a time. */
  public boolean knowsAnyBefore(Instant end) {
    return !history.isEmpty()
        || (!log.isEmpty() && log.get(0).arrival().plus(Duration.ofDays(7)).isBefore(end));
  }

  /** The fewest weeks to go back from a time, so as not to be after another. */
  private static long weeksUntil(ZonedDateTime time, Instant known) {
    long weeks = ChronoUnit.WEEKS.between(known.atZone(time.getZone()), time) - 1;
    while (time.minusWeeks(weeks).toInstant().isAfter(known)) {
      weeks++;
    }
    return weeks;
  }

  private static int firstAfter(List<Session> sessions, Instant time) {
    int low = 0;
    int high = sessions.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sessions.get(middle).arrival().isAfter(time)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  private Session standIn(Session past, Instant arrival, int number) {
    return Session.builder("\0expected " + number)
        .arrival(arrival)
        .departure(arrival.plus(Duration.between(past.arrival(), past.departure())))
        .energyKwh(past.minEnergyKwh())
        .maxPowerKw(past.maxPowerKw())
        .circuit(past.circuit().filter(name -> tree.numberOf(name) >= 0).orElse(""))
        .build();
  }
}

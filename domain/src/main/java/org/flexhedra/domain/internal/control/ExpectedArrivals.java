package org.flexhedra.domain.internal.control;

import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;

/**
 * Guesses the cars that are still to come, so that a plan can keep room for them. They are copies
 * of the cars that came at the same time of the latest known week.
 */
public final class ExpectedArrivals {
  private static final Duration SHORTEST_GAP = Duration.ofDays(7);

  private final List<Session> history;
  private final Circuits tree;
  private final boolean skipsGaps;

  /**
   * With {@code skipsGaps}, a week in which no car came counts as unknown. A live site needs that,
   * as its own stays may begin long after the history that was uploaded for it.
   */
  public ExpectedArrivals(History history, Circuits tree, boolean skipsGaps) {
    this.history = history.byArrival();
    this.tree = tree;
    this.skipsGaps = skipsGaps;
  }

  /** The cars that come after one time and before another. Their ids are no real session's. */
  public List<Session> between(ZonedDateTime now, Instant end) {
    List<Session> standIns = new ArrayList<>();
    for (ZonedDateTime from = now;
        !history.isEmpty() && from.toInstant().isBefore(end);
        from = from.plusDays(1)) {
      ZonedDateTime to =
          from.plusDays(1).toInstant().isBefore(end) ? from.plusDays(1) : end.atZone(now.getZone());
      long weeks = weeksBack(to, now);
      Instant last = to.minusWeeks(weeks).toInstant();
      for (int index = firstAfter(history, from.minusWeeks(weeks).toInstant());
          index < history.size() && !history.get(index).arrival().isAfter(last);
          index++) {
        Session past = history.get(index);
        if (past.minEnergyKwh() > 0) {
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

  /**
   * How many weeks before a time the history knows the same time of the week. A history may end
   * long before the present, or even after it.
   */
  private long weeksBack(ZonedDateTime time, ZonedDateTime now) {
    long weeks = weeksUntil(time, endOfDay(history.size() - 1, now));
    Instant then = time.minusWeeks(weeks).toInstant();
    int before = firstAfter(history, then) - 1;
    boolean isInGap =
        before >= 0 && history.get(before).arrival().plus(SHORTEST_GAP).isBefore(then);
    return skipsGaps && isInGap ? weeksUntil(time, endOfDay(before, now)) : weeks;
  }

  /**
   * The end of the day on which a session arrived, or the present if that day is still going on.
   */
  private Instant endOfDay(int session, ZonedDateTime now) {
    ZonedDateTime arrival = history.get(session).arrival().atZone(now.getZone());
    ZonedDateTime end = arrival.toLocalDate().plusDays(1).atStartOfDay(now.getZone());
    return (arrival.isAfter(now) || end.isBefore(now) ? end : now).toInstant();
  }

  /** The fewest weeks to go back from a time, so as not to be after another. */
  private static long weeksUntil(ZonedDateTime time, Instant known) {
    long weeks = ChronoUnit.WEEKS.between(known.atZone(time.getZone()), time) - 1;
    while (time.minusWeeks(weeks).toInstant().isAfter(known)) {
      weeks++;
    }
    return weeks;
  }

  static int firstAfter(List<Session> sessions, Instant time) {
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
        .detail(Detail.PHASES, past.statedPhases().orElse(null))
        .detail(Detail.ROTATION, past.statedRotation().orElse(null))
        .circuit(past.circuit().filter(name -> tree.numberOf(name) >= 0).orElse(""))
        .build();
  }
}

package org.flexhedra.application.internal.replay;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.application.Departures;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.EventField;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.control.BatteryLevels;

/**
 * Turns a list of past charging sessions into the arrival and departure messages that their
 * chargers would have sent, in order of time. A vehicle's stays are announced a day ahead, as by a
 * timetable, and its arrivals are then no news. A {@link Replay} feeds these to the live
 * controller, to simulate how it would have handled those cars.
 */
final class LogEvents {
  /** How far ahead a vehicle's stays are known. */
  static final Duration NOTICE = Duration.ofDays(1);

  private final Deque<Session> announcing;
  private final Deque<Session> arriving;
  private final Deque<Session> leaving;
  private final Departures departures;

  /** {@code departures} says what an arrival tells of its stay. */
  LogEvents(List<Session> sessions, Departures departures) {
    announcing =
        timetableOf(
            sorted(sessions.stream().filter(BatteryLevels::hasTrip).toList(), Session::arrival));
    arriving = sorted(sessions, Session::arrival);
    leaving = sorted(sessions, Session::departure);
    this.departures = departures;
  }

  private static Deque<Session> sorted(List<Session> sessions, Function<Session, Instant> time) {
    return sessions.stream()
        .sorted(Comparator.comparing(time))
        .collect(Collectors.toCollection(ArrayDeque::new));
  }

  /** A timetable tells how full a vehicle is only in its first stay. */
  private static Deque<Session> timetableOf(Deque<Session> stays) {
    Set<String> known = new HashSet<>();
    Deque<Session> timetable = new ArrayDeque<>();
    for (Session stay : stays) {
      timetable.add(
          known.add(stay.vehicle().orElseThrow())
              ? stay
              : stay.toBuilder().detail(Detail.SOC, null).build());
    }
    return timetable;
  }

  /**
   * When the next stay of a vehicle becomes known, or the end of time. It is announced in the first
   * round from then on.
   */
  Instant nextAnnouncement() {
    return announcing.isEmpty() ? Instant.MAX : announcing.getFirst().arrival().minus(NOTICE);
  }

  /** When anything next happens at the site, which includes the arrivals that were announced. */
  Instant nextChange() {
    return Stream.of(
            Stream.of(nextAnnouncement()),
            arriving.stream().limit(1).map(Session::arrival),
            leaving.stream().limit(1).map(Session::departure))
        .flatMap(times -> times)
        .min(Comparator.naturalOrder())
        .orElseThrow();
  }

  /**
   * When the next car arrives unannounced, or before that one leaves whose departure matters. It is
   * the end of time if no such event is left.
   */
  Instant next(Predicate<Session> departureMatters) {
    return next(departureMatters, 1, arrival -> false);
  }

  /** The same if cars that may wait are heard of only once {@code together} have come. */
  Instant next(Predicate<Session> departureMatters, int together, Predicate<Session> mayWait) {
    Instant arrival = Instant.MAX;
    int waiting = 0;
    for (Session session : arriving) {
      if (BatteryLevels.hasTrip(session)) {
        continue;
      }
      arrival = session.arrival();
      if (++waiting >= together || !mayWait.test(session)) {
        break;
      }
    }
    Instant last = arrival;
    return leaving.stream()
        .takeWhile(session -> session.departure().isBefore(last))
        .filter(departureMatters)
        .map(Session::departure)
        .findFirst()
        .orElse(arrival);
  }

  /**
   * Takes the events up to a time. Each stay is also handed to {@code arrived} when it begins, and
   * to {@code ended} when it ends.
   */
  List<Event> takeUntil(Instant now, Consumer<Session> arrived, Consumer<Session> ended) {
    List<Event> events = new ArrayList<>();
    while (!nextAnnouncement().isAfter(now)) {
      events.add(Event.arrived(announcing.removeFirst(), now));
    }
    while (!arriving.isEmpty() && !arriving.getFirst().arrival().isAfter(now)) {
      Session session = arriving.removeFirst();
      if (!BatteryLevels.hasTrip(session)) {
        events.add(arrivalOf(session, now));
      }
      arrived.accept(session);
    }
    while (!leaving.isEmpty() && !leaving.getFirst().departure().isAfter(now)) {
      Session session = leaving.removeFirst();
      events.add(Event.left(session.id(), session.departure()));
      ended.accept(session);
    }
    return events;
  }

  private Event arrivalOf(Session session, Instant now) {
    return switch (departures) {
      case ACTUAL -> Event.arrived(session, now);
      case STATED ->
          Event.arrived(
              session.toBuilder()
                  .departure(session.statedDeparture().orElse(session.departure()))
                  .build(),
              now);
      case UNKNOWN -> {
        Map<String, String> fields = new TreeMap<>(Event.arrived(session, now).fields());
        fields
            .keySet()
            .removeAll(
                Set.of(
                    EventField.DEPARTURE,
                    Detail.STATED_DEPARTURE.column(),
                    EventField.ENERGY,
                    EventField.MIN_ENERGY));
        Detail.OF_A_BATTERY.forEach(detail -> fields.remove(detail.column()));
        yield new Event(Event.Type.ARRIVE, session.id(), now.toEpochMilli(), true, fields);
      }
    };
  }
}

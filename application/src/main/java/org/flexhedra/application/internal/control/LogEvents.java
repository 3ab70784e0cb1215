package org.flexhedra.application.internal.control;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.flexhedra.domain.fleet.Session;

/**
 * A log's arrivals and departures as the events that its chargers would have sent, in order of
 * time.
 */
final class LogEvents {
  private final Deque<Session> arriving;
  private final Deque<Session> leaving;
  private final boolean statedDepartures;

  /**
   * With {@code statedDepartures}, an arrival tells what the driver said in place of the real
   * departure.
   */
  LogEvents(List<Session> sessions, boolean statedDepartures) {
    arriving = sorted(sessions, Session::arrival);
    leaving = sorted(sessions, Session::departure);
    this.statedDepartures = statedDepartures;
  }

  private static Deque<Session> sorted(List<Session> sessions, Function<Session, Instant> time) {
    return sessions.stream()
        .sorted(Comparator.comparing(time))
        .collect(Collectors.toCollection(ArrayDeque::new));
  }

  /**
   * When the next car arrives, or before that one leaves whose departure matters. It is the end of
   * time if no such event is left.
   */
  Instant next(Predicate<Session> departureMatters) {
    Instant arrival = arriving.isEmpty() ? Instant.MAX : arriving.getFirst().arrival();
    return leaving.stream()
        .takeWhile(session -> session.departure().isBefore(arrival))
        .filter(departureMatters)
        .map(Session::departure)
        .findFirst()
        .orElse(arrival);
  }

  /** Takes the events up to a time. Each stay that ends is also handed to {@code ended}. */
  List<Event> takeUntil(Instant now, Consumer<Session> ended) {
    List<Event> events = new ArrayList<>();
    while (!arriving.isEmpty() && !arriving.getFirst().arrival().isAfter(now)) {
      events.add(Event.arrived(asTold(arriving.removeFirst()), now));
    }
    while (!leaving.isEmpty() && !leaving.getFirst().departure().isAfter(now)) {
      Session session = leaving.removeFirst();
      events.add(Event.left(session.id(), session.departure()));
      ended.accept(session);
    }
    return events;
  }

  private Session asTold(Session session) {
    return session
        .statedDeparture()
        .filter(stated -> statedDepartures)
        .map(stated -> session.toBuilder().departure(stated).build())
        .orElse(session);
  }
}

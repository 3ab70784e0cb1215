package org.flexhedra.domain.internal.control;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.model.cars.StatedStays;
import org.flexhedra.domain.time.Interval;
import org.jspecify.annotations.Nullable;

/**
 * A site's log of finished charging sessions. Planning uses it to estimate how often drivers leave
 * earlier than they said, and which cars are still to arrive.
 */
public final class History {
  public static final History NONE = of(Fleet.of());

  // Kept as they were given, since a long log takes far less memory by column.
  private final Fleet given;
  private final List<Session> added;
  private final StatedStays stays;
  private @Nullable List<Session> byArrival;

  private History(Fleet given, List<Session> added, StatedStays stays) {
    this.given = given;
    this.added = added;
    this.stays = stays;
  }

  public static History of(Fleet sessions) {
    return new History(
        sessions, List.of(), StatedStays.of(StreamSupport.stream(sessions.spliterator(), false)));
  }

  /** This history, and some stays that have ended since. */
  public History plus(List<Session> ended) {
    if (ended.isEmpty()) {
      return this;
    }
    History longer =
        new History(
            given,
            Stream.concat(added.stream(), ended.stream()).toList(),
            stays.plus(StatedStays.of(ended.stream())));
    longer.byArrival = sorted(Stream.concat(byArrival().stream(), ended.stream()));
    return longer;
  }

  /** This history with the stays of another, less those that both have. */
  public History joinedWith(History other) {
    Set<Interval> known = sessions().map(History::stayOf).collect(Collectors.toSet());
    return plus(other.sessions().filter(session -> !known.contains(stayOf(session))).toList());
  }

  private static Interval stayOf(Session session) {
    return new Interval(session.arrival(), session.departure());
  }

  /** The part of this history that had ended by a time. */
  public History until(Instant time) {
    return of(Fleet.of(sessions().filter(session -> !session.departure().isAfter(time)).toList()));
  }

  /**
   * This history without the stays of the vehicles that have a stay still to come in a fleet, as
   * their timetable says when they come.
   */
  public History withoutVehiclesDueIn(Fleet fleet, long afterSecond) {
    Set<Object> due =
        IntStream.range(0, fleet.has(Detail.TRIP_KWH) ? fleet.size() : 0)
            .filter(
                stay ->
                    fleet.detail(stay, Detail.TRIP_KWH) != null
                        && fleet.arrivalSecond(stay) > afterSecond)
            .mapToObj(stay -> fleet.detail(stay, Detail.VEHICLE))
            .collect(Collectors.toSet());
    return due.isEmpty()
        ? this
        : new History(
            Fleet.of(),
            byArrival().stream()
                .filter(past -> past.vehicle().filter(due::contains).isEmpty())
                .toList(),
            stays);
  }

  public int size() {
    return given.size() + added.size();
  }

  /** How long drivers stayed, against what they had said. */
  public StatedStays stays() {
    return stays;
  }

  /** The cars' stays, the earliest arrival first. */
  synchronized List<Session> byArrival() {
    if (byArrival == null) {
      byArrival = sorted(sessions());
    }
    return byArrival;
  }

  private Stream<Session> sessions() {
    return Stream.concat(StreamSupport.stream(given.spliterator(), false), added.stream());
  }

  private static List<Session> sorted(Stream<Session> sessions) {
    return sessions
        .filter(session -> !session.isStationary())
        .sorted(Comparator.comparing(Session::arrival))
        .toList();
  }
}

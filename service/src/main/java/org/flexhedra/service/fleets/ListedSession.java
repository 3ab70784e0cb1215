package org.flexhedra.service.fleets;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.schedule.Run;

/**
 * A session in a list that people read.
 *
 * @param place its station and circuit, or an empty text
 * @param runs its schedule, if the list is a plan's
 */
public record ListedSession(
    String id,
    Instant arrival,
    Instant departure,
    double energyKwh,
    double maxPowerKw,
    String place,
    List<Run> runs) {
  public static ListedSession of(Session session) {
    return new ListedSession(
        session.id(),
        session.arrival(),
        session.departure(),
        session.energyKwh(),
        session.maxPowerKw(),
        placeOf(session.station().orElse(""), session.circuit().orElse("")),
        List.of());
  }

  public static String placeOf(String station, String circuit) {
    return station + (station.isEmpty() || circuit.isEmpty() ? "" : ", ") + circuit;
  }

  /** Whether its id or its place has a text, in any letter case. */
  public boolean matches(String search) {
    return matches(search, id, place);
  }

  public static boolean matches(String search, String... texts) {
    String wanted = search.strip().toLowerCase(Locale.ROOT);
    return Stream.of(texts).anyMatch(text -> text.toLowerCase(Locale.ROOT).contains(wanted));
  }

  public double plannedKwh() {
    return runs.stream().mapToDouble(Run::energyKwh).sum();
  }

  public ListedSession with(List<Run> own) {
    return new ListedSession(id, arrival, departure, energyKwh, maxPowerKw, place, own);
  }
}

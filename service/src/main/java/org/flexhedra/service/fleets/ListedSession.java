package org.flexhedra.service.fleets;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.schedule.Run;

/**
 * One row in the web pages' lists of charging sessions, with what is needed to show it and to
 * search for it. In a plan's list, the row also has the car's schedule, as runs: times of constant
 * power.
 *
 * @param runs its schedule, if the list is a plan's
 */
public record ListedSession(Session session, List<Run> runs) {
  public static ListedSession of(Session session) {
    return new ListedSession(session, List.of());
  }

  /** The session's station and circuit, or an empty text. */
  public String place() {
    return placeOf(session.station().orElse(""), session.circuit().orElse(""));
  }

  public static String placeOf(String station, String circuit) {
    return station + (station.isEmpty() || circuit.isEmpty() ? "" : ", ") + circuit;
  }

  /** Whether its id, station or circuit contains the search text, in any letter case. */
  public boolean matches(String search) {
    return matches(search, session.id(), place());
  }

  public static boolean matches(String search, String... texts) {
    String wanted = search.strip().toLowerCase(Locale.ROOT);
    return Stream.of(texts).anyMatch(text -> text.toLowerCase(Locale.ROOT).contains(wanted));
  }

  /** The energy that the runs draw, less what they give back. */
  public double plannedKwh() {
    return runs.stream().mapToDouble(Run::energyKwh).sum();
  }

  public double givenBackKwh() {
    return runs.stream().mapToDouble(run -> Math.max(0, -run.energyKwh())).sum();
  }
}

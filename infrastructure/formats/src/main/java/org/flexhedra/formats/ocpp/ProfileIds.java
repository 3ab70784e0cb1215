package org.flexhedra.formats.ocpp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import org.flexhedra.domain.fleet.Session;

/**
 * A station replaces a profile that has the same id. So each id comes from its session's id, and
 * stays the same in every plan that has the session. Stations keep them, so this rule must never
 * change.
 */
final class ProfileIds {
  private ProfileIds() {}

  /**
   * Each session's profile id, by its own id: a positive 32-bit number that no other session at its
   * station has.
   */
  static Map<String, Integer> of(List<Session> sessions) {
    Map<String, Integer> ids = new HashMap<>();
    Map<String, Set<Integer>> takenByStation = new HashMap<>();
    // In the rare clash the earlier car keeps its id, as its profile may already have been sent.
    for (Session session :
        sessions.stream()
            .sorted(Comparator.comparing(Session::arrival).thenComparing(Session::id))
            .toList()) {
      Set<Integer> taken =
          takenByStation.computeIfAbsent(session.station().orElse(""), station -> new HashSet<>());
      CRC32 checksum = new CRC32();
      checksum.update(session.id().getBytes(UTF_8));
      int id = (int) (checksum.getValue() % Integer.MAX_VALUE) + 1;
      while (!taken.add(id)) {
        id = id % Integer.MAX_VALUE + 1;
      }
      ids.put(session.id(), id);
    }
    return ids;
  }
}

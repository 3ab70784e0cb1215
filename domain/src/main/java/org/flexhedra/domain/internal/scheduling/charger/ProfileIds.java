package org.flexhedra.domain.internal.scheduling.charger;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.LongStream;
import java.util.zip.CRC32;
import org.flexhedra.domain.fleet.Session;

/**
 * Gives each session the id of its OCPP charging profile. A station replaces a profile that has the
 * same id, so the id is a hash of the session's id, and stays the same in every plan that has the
 * session. Stations store these ids, so the rule must never change.
 */
public final class ProfileIds {
  private final Map<String, Integer> ofClashing;

  /**
   * Resolves clashes in advance. {@code sessions} is walked up to twice, and only sessions whose
   * ids may clash are held in memory.
   */
  public ProfileIds(Consumer<Consumer<Session>> sessions) {
    LongStream.Builder keys = LongStream.builder();
    sessions.accept(session -> keys.add(key(session, firstChoice(session))));
    Set<Long> contested = contested(keys.build().sorted().toArray());
    List<Session> clashing = new ArrayList<>();
    if (!contested.isEmpty()) {
      sessions.accept(
          session -> {
            if (contested.contains(key(session, firstChoice(session)))) {
              clashing.add(session);
            }
          });
    }
    ofClashing = of(clashing);
  }

  public int of(Session session) {
    return ofClashing.getOrDefault(session.id(), firstChoice(session));
  }

  /**
   * The keys that several sessions want, and the keys that the losers of those clashes move on to.
   */
  private static Set<Long> contested(long[] keys) {
    Set<Long> contested = new HashSet<>();
    long free = Long.MIN_VALUE;
    for (int at = 0; at < keys.length; at++) {
      // Beyond the largest id, a loser starts again from the smallest.
      boolean nearAnEnd = (int) keys[at] < 100 || (int) keys[at] > Integer.MAX_VALUE - 100;
      if (keys[at] < free || nearAnEnd) {
        contested.add(keys[at]);
      }
      free = Math.max(free, keys[at]) + 1;
    }
    return contested;
  }

  private static long key(Session session, int id) {
    return (long) session.station().orElse("").hashCode() << Integer.SIZE | id;
  }

  private static int firstChoice(Session session) {
    CRC32 checksum = new CRC32();
    checksum.update(session.id().getBytes(StandardCharsets.UTF_8));
    return (int) (checksum.getValue() % Integer.MAX_VALUE) + 1;
  }

  /**
   * Each session's profile id, by the session's id. It is a positive 32-bit number that no other
   * session at the same station has.
   */
  public static Map<String, Integer> of(List<Session> sessions) {
    Map<String, Integer> ids = new HashMap<>();
    Map<String, Set<Integer>> takenByStation = new HashMap<>();
    // In the rare clash the earlier car keeps its id, as its profile may already have been sent.
    for (Session session :
        sessions.stream()
            .sorted(Comparator.comparing(Session::arrival).thenComparing(Session::id))
            .toList()) {
      Set<Integer> taken =
          takenByStation.computeIfAbsent(session.station().orElse(""), station -> new HashSet<>());
      int id = firstFree(session, taken::contains);
      taken.add(id);
      ids.put(session.id(), id);
    }
    return ids;
  }

  /** A session's profile id at a station where some ids are already taken. */
  public static int firstFree(Session session, IntPredicate isTaken) {
    int id = firstChoice(session);
    while (isTaken.test(id)) {
      id = id % Integer.MAX_VALUE + 1;
    }
    return id;
  }
}

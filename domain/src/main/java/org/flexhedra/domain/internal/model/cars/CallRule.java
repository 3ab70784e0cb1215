package org.flexhedra.domain.internal.model.cars;

import java.time.Duration;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Decides which cars count toward a fleet's reserve. A car that is done one call's length before it
 * leaves can pause for that long, at any time, and catch up afterwards. So all its load can be cut.
 *
 * @param seconds how long a call may last
 * @param excused the ids of the cars that keep their whole stay and do not count, because the
 *     limits would otherwise leave them short
 */
public record CallRule(long seconds, Set<String> excused) {
  /** What a session does for the reserve. */
  public enum Role {
    /** It is done one call's length before it leaves, and its load counts. */
    COUNTS,
    /** Its stay has no time to spare for a call, so it takes its minimum at once. */
    AT_ONCE,
    /** It is planned as if there were no reserve, and does not count. */
    EXCUSED
  }

  public static CallRule of(Duration call) {
    return new CallRule(call.toSeconds(), Set.of());
  }

  public CallRule excusing(Stream<String> ids) {
    return new CallRule(
        seconds, Stream.concat(excused.stream(), ids).collect(Collectors.toUnmodifiableSet()));
  }
}

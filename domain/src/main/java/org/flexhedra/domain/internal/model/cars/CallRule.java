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
 * @param graceKwh a car that is no further than this from being done in time still counts. A live
 *     car needs that, as its charger and its meter round
 * @param calledAt when a call starts that a live site has been given. The call uses up the spare
 *     time of each car that leaves after that second
 */
public record CallRule(long seconds, Set<String> excused, double graceKwh, long calledAt) {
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
    return new CallRule(call.toSeconds(), Set.of(), 0, Long.MAX_VALUE);
  }

  public CallRule withGrace(double kwh) {
    return new CallRule(seconds, excused, kwh, calledAt);
  }

  public CallRule excusing(Stream<String> ids) {
    return new CallRule(
        seconds,
        Stream.concat(excused.stream(), ids).collect(Collectors.toUnmodifiableSet()),
        graceKwh,
        calledAt);
  }

  public CallRule calledAt(long second) {
    return new CallRule(seconds, excused, graceKwh, second);
  }

  /** How long before its departure a car must be done to count. */
  long secondsBefore(long departure) {
    return departure > calledAt ? 0 : seconds;
  }
}

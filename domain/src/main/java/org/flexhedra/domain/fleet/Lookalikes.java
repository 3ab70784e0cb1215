package org.flexhedra.domain.fleet;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;

/** Made-up fleets that behave like a real log. */
public final class Lookalikes {
  // Without it, a large fleet would arrive in a few thousand crowds.
  private static final int GREATEST_SHIFT_SECONDS = 900;
  private static final int DAY_SECONDS = 86_400;

  private Lookalikes() {}

  /**
   * Draws sessions from a log, with replacement. Each keeps its length, energies and powers. It
   * arrives within a quarter of an hour of its local time of day, between the date's noon and the
   * next.
   */
  public static Iterable<Session> sessions(
      Fleet log, int count, long seed, LocalDate date, ZoneId zone) {
    FleetProfile.requireCount(count);
    LocalDateTime noon = LocalDateTime.ofInstant(FleetProfile.day(date, zone).start(), zone);
    if (log.size() == 0) {
      throw new InvalidInputException("The log has no session to draw from. Add some.");
    }
    return () -> {
      Random random = new Random(seed);
      return IntStream.rangeClosed(1, count)
          .mapToObj(
              number -> {
                Session real = log.session(random.nextInt(log.size()));
                int shift = random.nextInt(2 * GREATEST_SHIFT_SECONDS + 1) - GREATEST_SHIFT_SECONDS;
                int afterNoon =
                    Math.floorMod(
                        LocalTime.ofInstant(real.arrival(), zone).toSecondOfDay()
                            + shift
                            - DAY_SECONDS / 2,
                        DAY_SECONDS);
                return moved(
                    real, "car-" + number, noon.plusSeconds(afterNoon).atZone(zone).toInstant());
              })
          .iterator();
    };
  }

  private static Session moved(Session real, String id, Instant arrival) {
    Session.Builder copy = real.toBuilder().id(id).line(0);
    // These belong to the one stay, and not to its kind.
    Stream.of(
            Detail.CONNECTOR,
            Detail.TRANSACTION,
            Detail.PHASES,
            Detail.STATION,
            Detail.STATED_DEPARTURE,
            Detail.DRIVER)
        .forEach(detail -> copy.detail(detail, null));
    return copy.arrival(arrival)
        .departure(arrival.plus(Duration.between(real.arrival(), real.departure())))
        .build();
  }
}

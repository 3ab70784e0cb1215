package org.flexhedra.service.stations;

import java.time.Instant;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * All that a driver's page may show of a connector. It has nothing of the fleet, its prices, its
 * other cars or the driver's card.
 *
 * @param zone in which to show and read times
 * @param car null if none is plugged in, or if the site does not manage it
 */
public record DriverView(String station, int connector, ZoneId zone, @Nullable Car car) {
  /**
   * The car that is plugged in.
   *
   * @param stay tells it from the next car. A change must give it back
   * @param neededKwh for the whole stay
   * @param readyAt when it will have that energy. It is null unless the outlook is {@code READY_AT}
   * @param shortKwh what it will lack at its departure, if the outlook is {@code SHORT}
   */
  public record Car(
      int stay,
      Instant departure,
      boolean guessesDeparture,
      double neededKwh,
      boolean guessesEnergy,
      double chargedKwh,
      boolean isCharging,
      Outlook outlook,
      @Nullable Instant readyAt,
      double shortKwh) {}

  /** Whether a car will have what it needs. */
  public enum Outlook {
    /** Its latest needs have not been planned yet, which takes a moment. */
    PLANNING,
    /** It has what it needs, or takes no more. */
    READY,
    READY_AT,
    /** It stays beyond the present plan, which leaves room to finish it by its departure. */
    READY_BY_DEPARTURE,
    SHORT,
    /** Its charger does not follow the plan, so nothing can be said. */
    UNKNOWN
  }
}

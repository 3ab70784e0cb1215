package org.flexhedra.application.internal.control;

import java.util.List;
import java.util.Optional;

/**
 * What to send to a fleet's chargers: the profiles to clear, and then the cars to send profiles to,
 * in this order.
 */
public record ChargerUpdates(List<Cleared> cleared, List<ScheduledCar> cars) {
  /** A default profile that a car no longer needs, at the station that it was sent to. */
  public record Cleared(String carId, Optional<String> station, int profileId) {}
}

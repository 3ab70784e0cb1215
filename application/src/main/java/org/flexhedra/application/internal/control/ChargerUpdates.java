package org.flexhedra.application.internal.control;

import java.util.List;
import java.util.Optional;

/**
 * The data for the OCPP messages that bring a fleet's chargers up to date with the latest plan. It
 * lists the old charging profiles to delete, and the cars that need a new profile. The deletions
 * must be sent first.
 */
public record ChargerUpdates(List<Cleared> cleared, List<ScheduledCar> cars) {
  /** A default profile that a car no longer needs, at the station that it was sent to. */
  public record Cleared(String carId, Optional<String> station, int profileId) {}
}

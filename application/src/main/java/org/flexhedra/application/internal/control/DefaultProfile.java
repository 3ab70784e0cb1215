package org.flexhedra.application.internal.control;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexhedra.domain.fleet.Detail;
import org.jspecify.annotations.Nullable;

/**
 * Notices when a charger must be told to delete a car's charging profile, so that the next car does
 * not inherit its limits. This concerns cars with no OCPP transaction id, which are sent a default
 * profile (TxDefaultProfile) that stays on the charger after they leave. The record identifies one
 * such profile.
 */
record DefaultProfile(@Nullable String station, String connector, int id) {
  /** The default profile of a car as a round has left it, if the car has one. */
  static Optional<DefaultProfile> of(LiveCar car) {
    // A site's own battery has a schedule too, but never arrives.
    if (car.schedule() == null || !car.facts().hasArrived()) {
      return Optional.empty();
    }
    Map<String, String> fields = car.facts().texts();
    String station = fields.getOrDefault(Detail.STATION.column(), "");
    return fields.getOrDefault(Detail.TRANSACTION.column(), "").isEmpty()
        ? Optional.of(
            new DefaultProfile(
                station.isEmpty() ? null : station,
                fields.getOrDefault(Detail.CONNECTOR.column(), "1"),
                car.profileId()))
        : Optional.empty();
  }

  /**
   * A car as a round has left it, with a clearing if the round took its default profile away: the
   * car has gone, has gained a transaction, or has moved to another connector.
   */
  static LiveCar withClearings(LiveCar before, LiveCar after, Revision revision) {
    List<Clearing> clearings = new ArrayList<>(before.clearings());
    clearings.removeIf(
        old -> old.plannedAt() < revision.plannedAt() - Site.KEPT_AFTER_LEAVING_SECONDS);
    of(before)
        .filter(profile -> !of(after).equals(Optional.of(profile)))
        .ifPresent(
            profile ->
                clearings.add(
                    new Clearing(
                        profile.station, profile.id, revision.number(), revision.plannedAt())));
    return after.withClearings(clearings);
  }
}

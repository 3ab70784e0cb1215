package org.flexhedra.service.stations;

import java.time.Instant;
import java.util.Optional;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.control.ProfileShape;
import org.flexhedra.application.internal.control.ScheduledCar;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;

/**
 * Writes the payloads that connected chargers are sent, so that the service itself needs to know no
 * format. The module {@code documents} implements this interface.
 */
public interface StationDocuments {
  /**
   * The SetChargingProfile payload for a car's schedule. It is empty if the shape cannot say what
   * the car is to do, as when it discharges.
   *
   * @param startedAt when the transaction began, from which a relative profile counts
   * @param namesTransaction false to leave the transaction's id out
   */
  Optional<String> carProfile(
      Policy policy,
      ScheduledCar car,
      ProfileShape shape,
      Instant startedAt,
      boolean namesTransaction);

  /**
   * The SetChargingProfile payload that holds every connector of a charger at a power, until its
   * car has a profile of its own.
   */
  String defaultProfile(double kw, Phases phases, double volts, ProfileShape shape);

  /** The ClearChargingProfile payload for all of a charger's default profiles. */
  String clearingOfDefaults(OcppVersion version);
}

package org.flexhedra.documents;

import java.time.Instant;
import java.util.Optional;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.control.ProfileShape;
import org.flexhedra.application.internal.control.ScheduledCar;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;
import org.flexhedra.formats.internal.live.CarsJson;
import org.flexhedra.service.stations.StationDocuments;

/** Writes the payloads for connected chargers, with the code that writes those of the API. */
public final class StationFormats implements StationDocuments {
  @Override
  public Optional<String> carProfile(
      Policy policy,
      ScheduledCar car,
      ProfileShape shape,
      Instant startedAt,
      boolean namesTransaction) {
    try {
      return Optional.of(new CarsJson(policy).payload(car, shape, startedAt, namesTransaction));
    } catch (InvalidInputException unfit) {
      return Optional.empty();
    }
  }

  @Override
  public String defaultProfile(double kw, Phases phases, double volts, ProfileShape shape) {
    return CarsJson.defaultPayload(kw, phases, volts, shape);
  }

  @Override
  public String clearingOfDefaults(OcppVersion version) {
    return CarsJson.clearingOfDefaults(version);
  }
}

package org.flexhedra.formats.internal.live;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.fuse.Piece;
import org.flexhedra.domain.internal.live.Schedule;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.internal.Timestamps;
import org.flexhedra.formats.ocpp.OcppPayloads;
import org.flexhedra.formats.write.Json;

/** The cars of a live fleet, as its API and its webhook show them. It serves one thread. */
public final class CarsJson {
  private final Chargers chargers;
  private final Timestamps times;

  /** A car or a battery with its schedule. */
  public record Car(Session session, Schedule schedule, int profileId) {}

  public CarsJson(Policy policy) {
    chargers = policy.chargers;
    times = new Timestamps(policy.zone);
  }

  /** One car, with its payload in a version if one is given. */
  public String car(Car car, Optional<String> version) {
    Optional<Json.Fields> payload = version.flatMap(own -> payloadOf(car, own));
    return Json.compact(json -> write(json, car, payload));
  }

  /**
   * The body of a webhook's call. Its payloads are in the policy's version, or else in the oldest
   * that can serve each car.
   */
  public String message(UUID fleet, long revision, List<Car> cars) {
    return Json.compact(
        json -> {
          json.writeStringField("fleet", fleet.toString());
          json.writeNumberField("revision", revision);
          write(json, cars, chargers.version().map(List::of).orElse(OcppPayloads.VERSIONS));
        });
  }

  /** An object whose field {@code cars} has some cars, with their payloads in a version. */
  public String list(List<Car> cars, String version) {
    chargers.requireKnown(version);
    return Json.compact(json -> write(json, cars, List.of(version)));
  }

  private void write(JsonGenerator json, List<Car> cars, List<String> versions) throws IOException {
    json.writeArrayFieldStart("cars");
    for (Car car : cars) {
      Json.object(json, own -> write(own, car, anyPayloadOf(car, versions)));
    }
    json.writeEndArray();
  }

  private Optional<Json.Fields> payloadOf(Car car, String version) {
    return car.session.isStationary()
        ? Optional.empty()
        : Optional.of(chargers.payload(version, car.session, car.schedule, car.profileId));
  }

  /** One car that cannot be served must not keep the others' payloads back. */
  private Optional<Json.Fields> anyPayloadOf(Car car, List<String> versions) {
    String problem = "";
    for (String version : versions) {
      try {
        return payloadOf(car, version);
      } catch (InvalidInputException unfit) {
        problem = unfit.message(Spelling.FIELDS);
      }
    }
    String reason = problem;
    return Optional.of(json -> json.writeStringField("problem", reason));
  }

  private void write(JsonGenerator json, Car car, Optional<Json.Fields> payload)
      throws IOException {
    json.writeStringField("id", car.session.id());
    if (car.session.station().isPresent()) {
      json.writeStringField("station", car.session.station().get());
    }
    json.writeArrayFieldStart("runs");
    for (Piece run : car.schedule.runs()) {
      json.writeStartObject();
      json.writeStringField("start", times.format(run.start()));
      json.writeStringField("end", times.format(run.end()));
      Json.decimal(json, "power_kw", run.kw());
      json.writeEndObject();
    }
    json.writeEndArray();
    if (payload.isPresent()) {
      payload.get().write(json);
    }
  }
}

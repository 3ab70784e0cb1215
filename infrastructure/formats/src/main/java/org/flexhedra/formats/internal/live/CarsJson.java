package org.flexhedra.formats.internal.live;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.application.ProfileRequest;
import org.flexhedra.application.Profiles;
import org.flexhedra.application.internal.control.ChargerState;
import org.flexhedra.application.internal.control.ChargerUpdates;
import org.flexhedra.application.internal.control.Chargers;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.control.ScheduledCar;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.control.SentProfiles;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.internal.scheduling.charger.FleetLimits;
import org.flexhedra.domain.internal.scheduling.charger.LiveLimits;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;
import org.flexhedra.formats.internal.Timestamps;
import org.flexhedra.formats.ocpp.OcppPayloads;
import org.flexhedra.formats.ocpp.PayloadWriter;
import org.flexhedra.formats.write.Json;

/** The cars of a live fleet, as its API and its webhook show them. It serves one thread. */
public final class CarsJson {
  private final Policy policy;
  private final Chargers chargers;
  private final LiveLimits limits;
  private final Timestamps times;

  public CarsJson(Policy policy) {
    this.policy = policy;
    chargers = policy.chargers;
    limits = chargers.limits();
    times = new Timestamps(policy.zone);
  }

  /**
   * One car with its charger's state at a time, and with its payload in a version if one is given.
   */
  public String car(ScheduledCar car, ChargerState charger, Instant now, Optional<String> version) {
    Optional<Json.Fields> payload = version.flatMap(own -> payloadOf(car, own));
    return Json.compact(
        json -> {
          write(json, car, payload);
          if (!car.session().isStationary()) {
            write(json, charger, now);
          }
        });
  }

  /**
   * A car of a site that reports nothing about its chargers has neither field, and so reads as it
   * does in a list.
   */
  private void write(JsonGenerator json, ChargerState charger, Instant now) throws IOException {
    ChargerState.Condition condition = charger.conditionAt(now.getEpochSecond(), policy);
    if (policy.loop.confirms() || condition != ChargerState.Condition.OK) {
      json.writeStringField("charger", Names.ofState(condition));
    }
    List<SentProfiles.Profile> sent = charger.profiles().profiles();
    if (policy.loop.confirms() && !sent.isEmpty()) {
      json.writeNumberField("revision", sent.get(sent.size() - 1).revision());
    }
  }

  /**
   * The body of a webhook's call. Its payloads are in the policy's version, or else in the oldest
   * that can serve each car.
   */
  public String message(UUID fleet, long revision, ChargerUpdates changes) {
    return Json.compact(
        json -> {
          json.writeStringField("fleet", fleet.toString());
          json.writeNumberField("revision", revision);
          write(
              json,
              changes,
              chargers.version().map(own -> List.of(own.toString())).orElse(OcppPayloads.VERSIONS));
        });
  }

  /** An object with the fields {@code clear} and {@code cars}, whose payloads are in a version. */
  public String list(ChargerUpdates changes, String version) {
    return Json.compact(json -> write(json, changes, List.of(version)));
  }

  private void write(JsonGenerator json, ChargerUpdates changes, List<String> versions)
      throws IOException {
    PayloadWriter writer = writer(OcppVersion.named(versions.get(0)));
    json.writeArrayFieldStart("clear");
    for (ChargerUpdates.Cleared cleared : changes.cleared()) {
      json.writeStartObject();
      writeAddress(json, cleared.carId(), cleared.station());
      writer.writeClearing(json, "payload", cleared.profileId());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeArrayFieldStart("cars");
    for (ScheduledCar car : changes.cars()) {
      Json.object(json, own -> write(own, car, anyPayloadOf(car, versions)));
    }
    json.writeEndArray();
  }

  private Optional<Json.Fields> payloadOf(ScheduledCar car, String version) {
    return car.session().isStationary()
        ? Optional.empty()
        : Optional.of(
            payload(OcppVersion.named(version), car.session(), car.schedule(), car.profileId()));
  }

  /** One car that cannot be served must not keep the others' payloads back. */
  private Optional<Json.Fields> anyPayloadOf(ScheduledCar car, List<String> versions) {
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

  private void write(JsonGenerator json, ScheduledCar car, Optional<Json.Fields> payload)
      throws IOException {
    writeAddress(json, car.session().id(), car.session().station());
    json.writeArrayFieldStart("runs");
    for (PowerSpan run : car.schedule().runs()) {
      json.writeStartObject();
      json.writeStringField("start", times.format(run.start()));
      json.writeStringField("end", times.format(run.end()));
      Json.decimal(json, "power_kw", run.kw());
      json.writeEndObject();
    }
    json.writeEndArray();
    if (payload.isPresent()) {
      payload.get().write(json);
      // The summary has these warnings only if the policy says that payloads are sent.
      if (chargers.version().isEmpty()) {
        List<String> warnings =
            Spelling.FIELDS.sentences(chargers.warnings(List.of(car.session())));
        if (!warnings.isEmpty()) {
          json.writeStringField("warning", String.join(" ", warnings));
        }
      }
    }
  }

  private static void writeAddress(JsonGenerator json, String id, Optional<String> station)
      throws IOException {
    json.writeStringField("id", id);
    if (station.isPresent()) {
      json.writeStringField("station", station.get());
    }
  }

  private PayloadWriter writer(OcppVersion version) {
    return new PayloadWriter(
        version, limits.supply().inAmps() ? ProfileRequest.Unit.A : ProfileRequest.Unit.W);
  }

  /** What writes a car's field {@code payload}. It refuses a car that this version cannot serve. */
  private Json.Fields payload(
      OcppVersion version, Session session, Schedule schedule, int profileId) {
    PayloadWriter writer = writer(version);
    version.check(session);
    if (FleetLimits.discharges(schedule.runs())) {
      version.requireDischarging(session.id(), Option.OCPP);
    }
    Session stay = Chargers.during(session, schedule);
    Profiles.Profile profile =
        startingAt(
            schedule.since() - schedule.leadSeconds(), stay, limits.of(stay, schedule.runs()));
    return json ->
        writer.write(
            json, profile, profileId, limits.supply().isSurelyAc(stay), limits.endsOff(stay));
  }

  /** The profile for a stay's limits, with the first limit extended back to an earlier second. */
  private Profiles.Profile startingAt(long second, Session stay, List<PowerSpan> ofStay) {
    List<PowerSpan> extended = new ArrayList<>(ofStay);
    extended.set(0, new PowerSpan(second, ofStay.get(0).end(), ofStay.get(0).kw()));
    return Profiles.profileOf(
        limits.supply(), stay.toBuilder().arrival(Instant.ofEpochSecond(second)).build(), extended);
  }
}

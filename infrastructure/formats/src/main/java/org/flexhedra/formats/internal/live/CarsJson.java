package org.flexhedra.formats.internal.live;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.UUID;
import org.flexhedra.application.ProfileRequest;
import org.flexhedra.application.Profiles;
import org.flexhedra.application.internal.control.ChargerState;
import org.flexhedra.application.internal.control.ChargerUpdates;
import org.flexhedra.application.internal.control.Chargers;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.control.ProfileShape;
import org.flexhedra.application.internal.control.ScheduledCar;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Phases;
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
import org.flexhedra.domain.internal.scheduling.charger.Supply;
import org.flexhedra.formats.internal.Timestamps;
import org.flexhedra.formats.ocpp.OcppPayloads;
import org.flexhedra.formats.ocpp.PayloadWriter;
import org.flexhedra.formats.write.Json;

/** The cars of a live fleet, as its API and its webhook show them. It serves one thread. */
public final class CarsJson {
  private final Policy policy;
  private final Chargers chargers;

  private final Timestamps times;

  public CarsJson(Policy policy) {
    this.policy = policy;
    chargers = policy.chargers;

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
    PayloadWriter writer = writer(OcppVersion.named(versions.get(0)), false);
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
      if (!chargers.areDescribed()) {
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

  private static PayloadWriter writer(OcppVersion version, boolean inAmps) {
    return new PayloadWriter(version, inAmps ? ProfileRequest.Unit.A : ProfileRequest.Unit.W);
  }

  /** What writes a car's field {@code payload}. It refuses a car that this version cannot serve. */
  private Json.Fields payload(
      OcppVersion version, Session session, Schedule schedule, int profileId) {
    LiveLimits limits = chargers.of(session).limits();
    ProfileShape shape =
        new ProfileShape(version, limits.supply().inAmps(), limits.mostPeriods(), false, 0);
    Json.Fields fields = profile(new ScheduledCar(session, schedule, profileId), shape, 0, true);
    return json -> Json.object(json, "payload", fields);
  }

  /**
   * The payload for a car at a connected charger, whose transaction began at a time. It refuses a
   * car that this shape cannot serve.
   */
  public String payload(
      ScheduledCar car, ProfileShape shape, Instant startedAt, boolean namesTransaction) {
    if (shape.inAmps() && FleetLimits.discharges(car.schedule().runs())) {
      throw new InvalidInputException(
          "Session " + car.session().id() + " discharges, which is set in watts.");
    }
    return Json.compact(profile(car, shape, startedAt.getEpochSecond(), namesTransaction));
  }

  private Json.Fields profile(
      ScheduledCar car, ProfileShape shape, long startSecond, boolean namesTransaction) {
    Schedule schedule = car.schedule();
    shape.version().check(car.session());
    if (FleetLimits.discharges(schedule.runs())) {
      shape.version().requireDischarging(car.session().id(), Option.OCPP);
    }
    LiveLimits limits =
        chargers.accepting(shape.version(), shape.inAmps(), shape.maxPeriods()).limits();
    Session stay = Chargers.during(car.session(), schedule);
    long first =
        shape.isRelative()
            ? Math.min(startSecond, schedule.since())
            : schedule.since() - schedule.leadSeconds();
    List<PowerSpan> extended = new ArrayList<>(limits.of(stay, schedule.runs()));
    extended.set(0, new PowerSpan(first, extended.get(0).end(), extended.get(0).kw()));
    Profiles.Profile profile =
        Profiles.profileOf(
            limits.supply(),
            stay.toBuilder().arrival(Instant.ofEpochSecond(first)).build(),
            extended);
    return writer(shape.version(), shape.inAmps())
        .fieldsOf(
            datedEarlier(profile, shape.lagSeconds()),
            car.profileId(),
            new PayloadWriter.Manner(
                limits.supply().isSurelyAc(stay),
                limits.endsOff(stay),
                shape.isRelative(),
                namesTransaction));
  }

  /** The profile as a clock that lags must read it, to make each change at the true time. */
  private static Profiles.Profile datedEarlier(Profiles.Profile profile, long lagSeconds) {
    Session stay = profile.session();
    return lagSeconds == 0
        ? profile
        : new Profiles.Profile(
            stay.toBuilder()
                .arrival(stay.arrival().minusSeconds(lagSeconds))
                .departure(stay.departure().minusSeconds(lagSeconds))
                .build(),
            profile.phases(),
            profile.periods());
  }

  /**
   * The payload that holds a charger's connectors at a power until their cars have profiles. It is
   * rounded down, and to 0 if it is below what a car can charge at.
   */
  public static String defaultPayload(double kw, Phases phases, double volts, ProfileShape shape) {
    double amps = 1000 * kw / (volts * phases.lines());
    double limit =
        phases != Phases.DC && amps < Supply.LEAST_AMPS - 1e-6
            ? 0
            : Math.floor(10 * (shape.inAmps() ? amps : 1000 * kw) + 1e-6) / 10;
    return Json.compact(
        writer(shape.version(), shape.inAmps())
            .fieldsOfSiteDefault(
                limit,
                phases == Phases.DC ? OptionalInt.empty() : OptionalInt.of(phases.lines()),
                shape.isRelative()));
  }

  /** The payload that clears all of a charger's default profiles. */
  public static String clearingOfDefaults(OcppVersion version) {
    return Json.compact(writer(version, false).fieldsToClearDefaults());
  }
}

package org.flexhedra.formats.ocpp;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.flexhedra.application.ProfileRequest;
import org.flexhedra.application.Profiles;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;
import org.flexhedra.formats.internal.Timestamps;
import org.flexhedra.formats.write.Json;
import org.jspecify.annotations.Nullable;

/**
 * Writes the payloads that set and clear a profile, in one version of OCPP. It serves one thread.
 */
@Internal
public final class PayloadWriter {

  // A site's own default of 0 A is at level 0. At that level, a car's default profile would replace
  // the site's in OCPP 1.6, and would be rejected in 2.x.
  private static final int LEVEL_OF_A_DEFAULT = 1;

  // Some chargers refuse the higher levels that they advertise.
  private static final int LEVEL_OF_A_TRANSACTION = 0;

  private static final int ID_OF_A_SITES_DEFAULT = 1;
  private static final String DEFAULT_PURPOSE = "TxDefaultProfile";
  // Earlier than any clock that has ever been set, and late enough for 32-bit counts of seconds
  // since.
  private static final Instant LONG_AGO = Instant.parse("2020-01-01T00:00:00Z");

  private final ProfileRequest.Unit unit;
  private final boolean isVersion2;
  private final boolean hasModes;
  private final Timestamps times = new Timestamps(ZoneOffset.UTC);

  public PayloadWriter(OcppVersion version, ProfileRequest.Unit unit) {
    this.unit = unit;
    isVersion2 = version != OcppVersion.V1_6;
    hasModes = version.canDischarge();
  }

  /**
   * Writes a profile as the field {@code payload}.
   *
   * @param number the profile's id
   * @param staysOff whether its last limit holds until the transaction ends
   */
  public void write(
      JsonGenerator json, Profiles.Profile profile, int number, boolean hasPhases, boolean staysOff)
      throws IOException {
    Json.object(
        json, "payload", fieldsOf(profile, number, new Manner(hasPhases, staysOff, false, true)));
  }

  /**
   * How a car's profile is to be put.
   *
   * @param hasPhases whether its periods give their number of phases
   * @param staysOff whether its last limit holds until the transaction ends
   * @param isRelative whether its times count from the start of the transaction, and not from the
   *     session's arrival
   * @param namesTransaction false to leave the transaction's id out, which then means the one that
   *     runs
   */
  public record Manner(
      boolean hasPhases, boolean staysOff, boolean isRelative, boolean namesTransaction) {}

  /** The fields of the payload that sets a car's profile, whose id is {@code number}. */
  public Json.Fields fieldsOf(Profiles.Profile profile, int number, Manner manner) {
    return payload(
        profile.session().connector().orElse(1),
        json -> writeProfile(json, profile, number, manner));
  }

  /**
   * The fields of the payload that sets a site's own default for every connector of a charger: one
   * limit, which never ends.
   */
  public Json.Fields fieldsOfSiteDefault(double limit, OptionalInt phases, boolean isRelative) {
    return payload(
        0,
        json -> {
          json.writeNumberField(isVersion2 ? "id" : "chargingProfileId", ID_OF_A_SITES_DEFAULT);
          writePurpose(json, 0, DEFAULT_PURPOSE, isRelative);
          writeSchedule(
              json,
              ID_OF_A_SITES_DEFAULT,
              isRelative ? null : LONG_AGO,
              null,
              List.of(new Profiles.Period(0, limit)),
              phases);
        });
  }

  /** The fields of the payload that clears all of a charger's default profiles. */
  public Json.Fields fieldsToClearDefaults() {
    Json.Fields criteria = json -> json.writeStringField("chargingProfilePurpose", DEFAULT_PURPOSE);
    return isVersion2 ? json -> Json.object(json, "chargingProfileCriteria", criteria) : criteria;
  }

  private Json.Fields payload(int connector, Json.Fields profile) {
    return json -> {
      json.writeNumberField(isVersion2 ? "evseId" : "connectorId", connector);
      Json.object(json, isVersion2 ? "chargingProfile" : "csChargingProfiles", profile);
    };
  }

  /**
   * Writes a ClearChargingProfile payload as a field. It names only the profile's id: clearing by
   * connector and level could take away the profile of the next car there.
   */
  public void writeClearing(JsonGenerator json, String field, int number) throws IOException {
    json.writeObjectFieldStart(field);
    json.writeNumberField(isVersion2 ? "chargingProfileId" : "id", number);
    json.writeEndObject();
  }

  private void writeProfile(JsonGenerator json, Profiles.Profile profile, int number, Manner manner)
      throws IOException {
    Session session = profile.session();
    Optional<String> running = session.transaction();
    json.writeNumberField(isVersion2 ? "id" : "chargingProfileId", number);
    if (running.isPresent() && manner.namesTransaction) {
      json.writeObjectField(
          "transactionId", isVersion2 ? running.get() : (Object) Integer.valueOf(running.get()));
    }
    writePurpose(
        json,
        running.isPresent() ? LEVEL_OF_A_TRANSACTION : LEVEL_OF_A_DEFAULT,
        running.isPresent() ? "TxProfile" : DEFAULT_PURPOSE,
        manner.isRelative);
    // A transaction's profile is valid as soon as it is set, whatever the charger's clock says.
    if (running.isEmpty()) {
      json.writeStringField("validFrom", times.format(session.arrival()));
    }
    if (!manner.staysOff && !manner.isRelative) {
      json.writeStringField("validTo", times.format(session.departure()));
    }
    // With no duration, the last limit holds until the transaction ends.
    writeSchedule(
        json,
        number,
        manner.isRelative ? null : session.arrival(),
        manner.staysOff ? null : Duration.between(session.arrival(), session.departure()),
        profile.periods(),
        manner.hasPhases ? OptionalInt.of(profile.phases()) : OptionalInt.empty());
  }

  private static void writePurpose(
      JsonGenerator json, int level, String purpose, boolean isRelative) throws IOException {
    json.writeNumberField("stackLevel", level);
    json.writeStringField("chargingProfilePurpose", purpose);
    json.writeStringField("chargingProfileKind", isRelative ? "Relative" : "Absolute");
  }

  private void writeSchedule(
      JsonGenerator json,
      int number,
      @Nullable Instant start,
      @Nullable Duration duration,
      List<Profiles.Period> periods,
      OptionalInt phases)
      throws IOException {
    json.writeFieldName("chargingSchedule");
    if (isVersion2) {
      json.writeStartArray();
    }
    json.writeStartObject();
    if (isVersion2) {
      json.writeNumberField("id", number);
    }
    if (start != null) {
      json.writeStringField("startSchedule", times.format(start));
    }
    if (duration != null) {
      json.writeNumberField("duration", duration.toSeconds());
    }
    json.writeStringField("chargingRateUnit", unit.name());
    json.writeArrayFieldStart("chargingSchedulePeriod");
    for (Profiles.Period period : periods) {
      json.writeStartObject();
      json.writeNumberField("startPeriod", period.startSecond());
      if (hasModes) {
        json.writeStringField(
            "operationMode", period.limit() < 0 ? "CentralSetpoint" : "ChargingOnly");
      }
      Json.decimal(json, period.limit() < 0 ? "setpoint" : "limit", period.limit());
      if (phases.isPresent()) {
        json.writeNumberField("numberPhases", phases.getAsInt());
      }
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeEndObject();
    if (isVersion2) {
      json.writeEndArray();
    }
  }
}

package org.flexhedra.formats.ocpp;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.Optional;
import org.flexhedra.application.ProfileRequest;
import org.flexhedra.application.Profiles;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;
import org.flexhedra.formats.internal.Timestamps;
import org.flexhedra.formats.write.Json;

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
    json.writeObjectFieldStart("payload");
    json.writeNumberField(
        isVersion2 ? "evseId" : "connectorId", profile.session().connector().orElse(1));
    json.writeObjectFieldStart(isVersion2 ? "chargingProfile" : "csChargingProfiles");
    writeProfile(json, profile, number, hasPhases, staysOff);
    json.writeEndObject();
    json.writeEndObject();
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

  private void writeProfile(
      JsonGenerator json, Profiles.Profile profile, int number, boolean hasPhases, boolean staysOff)
      throws IOException {
    Session session = profile.session();
    Optional<String> running = session.transaction();
    json.writeNumberField(isVersion2 ? "id" : "chargingProfileId", number);
    if (running.isPresent()) {
      json.writeObjectField(
          "transactionId", isVersion2 ? running.get() : (Object) Integer.valueOf(running.get()));
    }
    json.writeNumberField(
        "stackLevel", running.isPresent() ? LEVEL_OF_A_TRANSACTION : LEVEL_OF_A_DEFAULT);
    json.writeStringField(
        "chargingProfilePurpose", running.isPresent() ? "TxProfile" : "TxDefaultProfile");
    json.writeStringField("chargingProfileKind", "Absolute");
    // A transaction's profile is valid as soon as it is set, whatever the charger's clock says.
    if (running.isEmpty()) {
      json.writeStringField("validFrom", times.format(session.arrival()));
    }
    if (!staysOff) {
      json.writeStringField("validTo", times.format(session.departure()));
    }
    json.writeFieldName("chargingSchedule");
    if (isVersion2) {
      json.writeStartArray();
    }
    json.writeStartObject();
    if (isVersion2) {
      json.writeNumberField("id", number);
    }
    json.writeStringField("startSchedule", times.format(session.arrival()));
    // With no duration, the last limit holds until the transaction ends.
    if (!staysOff) {
      json.writeNumberField(
          "duration", Duration.between(session.arrival(), session.departure()).toSeconds());
    }
    json.writeStringField("chargingRateUnit", unit.name());
    json.writeArrayFieldStart("chargingSchedulePeriod");
    for (Profiles.Period period : profile.periods()) {
      json.writeStartObject();
      json.writeNumberField("startPeriod", period.startSecond());
      if (hasModes) {
        json.writeStringField(
            "operationMode", period.limit() < 0 ? "CentralSetpoint" : "ChargingOnly");
      }
      Json.decimal(json, period.limit() < 0 ? "setpoint" : "limit", period.limit());
      if (hasPhases) {
        json.writeNumberField("numberPhases", profile.phases());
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

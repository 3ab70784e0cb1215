package org.flexhedra.formats.ocpp;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.flexhedra.application.ProfileRequest;
import org.flexhedra.application.Profiles;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.Timestamps;
import org.flexhedra.formats.write.Content;
import org.flexhedra.formats.write.Json;
import org.jspecify.annotations.Nullable;

/** Profiles as SetChargingProfile payloads: a JSON object for each car, one on each line. */
public final class OcppPayloads implements Content {
  /** The versions that can be written. */
  @Internal public static final List<String> VERSIONS = List.of("1.6", "2.0.1", "2.1");

  private static final int LONGEST_TRANSACTION = 36;

  private final Profiles profiles;
  private final boolean isVersion2;
  private final boolean hasModes;
  private final ProfileIds ids;
  private boolean anyLacksConnector;
  private boolean anyLacksTransaction;
  private final @Nullable Integer connector;
  private final @Nullable String transaction;

  /**
   * Checks that every payload can be written.
   *
   * @param version {@code 1.6}, {@code 2.0.1} or {@code 2.1}, which alone can discharge
   * @param connector for sessions that state none, or null for 1
   * @param transaction for a lone session that states none, or null
   */
  public OcppPayloads(
      Profiles profiles,
      String version,
      @Nullable Integer connector,
      @Nullable String transaction) {
    if (!VERSIONS.contains(version)) {
      throw new InvalidInputException(
          "Unknown OCPP version \""
              + version
              + "\". Available: "
              + String.join(", ", VERSIONS)
              + ".");
    }
    hasModes = version.equals("2.1");
    if (!hasModes && profiles.firstToDischarge().isPresent()) {
      throw new InvalidInputException(
          "Session "
              + profiles.firstToDischarge().get()
              + " discharges, which OCPP "
              + version
              + " cannot ask for. Use "
              + Option.VERSION
              + " 2.1, or plan without discharging.");
    }
    if (connector != null && connector < 1) {
      throw new InvalidInputException(
          Option.CONNECTOR + " " + connector + " is no connector. Give one from 1 up.");
    }
    if (transaction != null && profiles.size() > 1) {
      throw new InvalidInputException(
          Option.TRANSACTION
              + " names one transaction, but the plan has several cars. Add a transaction"
              + " column to the sessions.");
    }
    this.profiles = profiles;
    this.isVersion2 = !version.equals("1.6");
    this.connector = connector;
    this.transaction = transaction;
    ids = new ProfileIds(action -> profiles.forEachSession(action.andThen(this::check)));
  }

  private void check(Session session) {
    anyLacksConnector |= session.connector().isEmpty();
    anyLacksTransaction |= transactionOf(session).isEmpty();
    if (staysOff() && transactionOf(session).isEmpty()) {
      throw new InvalidInputException(
          Option.AFTER_END
              + " off needs a transaction, or it would stop the next car too, and session "
              + session.id()
              + " has none. Add a transaction column, or set "
              + Option.AFTER_END
              + " full.");
    }
    if (connectorOf(session) == 0) {
      throw new InvalidInputException(
          "Session "
              + session.id()
              + " is on connector 0, which means the whole charger. Number the connectors from 1.");
    }
    transactionOf(session)
        .ifPresent(
            id -> {
              if (isVersion2
                  ? id.length() > LONGEST_TRANSACTION
                  : !(id.matches("-?\\d{1,10}")
                      && Long.parseLong(id) == (int) Long.parseLong(id))) {
                throw new InvalidInputException(
                    "Session "
                        + session.id()
                        + " has the transaction \""
                        + id
                        + "\", but this version of OCPP needs "
                        + (isVersion2 ? "at most 36 characters" : "a 32-bit whole number")
                        + ". Give the charger's own id, or none.");
              }
            });
  }

  private boolean staysOff() {
    return profiles.afterEnd() == ProfileRequest.AfterEnd.OFF;
  }

  private int connectorOf(Session session) {
    return session.connector().orElse(Objects.requireNonNullElse(connector, 1));
  }

  private Optional<String> transactionOf(Session session) {
    return session.transaction().or(() -> Optional.ofNullable(transaction));
  }

  /** What was assumed, here and in the profiles. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(profiles.warnings());
    if (connector == null && anyLacksConnector) {
      warnings.add(
          "Sessions that state no connector get connector 1. Add a connector column, or"
              + " "
              + Option.CONNECTOR
              + ".");
    }
    if (anyLacksTransaction) {
      warnings.add(
          "Sessions that state no transaction get a TxDefaultProfile. In OCPP 1.6 it replaces the"
              + " connector's last one, so send it after the car before has left."
              + (profiles.firstToDischarge().isPresent()
                  ? " A charger may discharge only on a TxProfile, so add a transaction column."
                  : ""));
    }
    return profiles.spelling().spell(warnings);
  }

  @Override
  public void writeTo(OutputStream out) throws IOException {
    Timestamps times = new Timestamps(ZoneOffset.UTC);
    try (JsonGenerator json = Json.generator(out)) {
      json.setRootValueSeparator(null);
      profiles.forEach(
          profile -> {
            try {
              writeLine(json, profile, times);
            } catch (IOException failure) {
              throw new UncheckedIOException(failure);
            }
          });
    } catch (UncheckedIOException failure) {
      throw failure.getCause();
    }
  }

  private void writeLine(JsonGenerator json, Profiles.Profile profile, Timestamps times)
      throws IOException {
    json.writeStartObject();
    json.writeStringField("id", profile.session().id());
    if (profile.session().station().isPresent()) {
      json.writeStringField("station", profile.session().station().get());
    }
    json.writeObjectFieldStart("payload");
    json.writeNumberField(isVersion2 ? "evseId" : "connectorId", connectorOf(profile.session()));
    json.writeObjectFieldStart(isVersion2 ? "chargingProfile" : "csChargingProfiles");
    writeProfile(json, profile, ids.of(profile.session()), times);
    json.writeEndObject();
    json.writeEndObject();
    json.writeEndObject();
    json.writeRaw('\n');
  }

  private void writeProfile(
      JsonGenerator json, Profiles.Profile profile, int number, Timestamps times)
      throws IOException {
    Session session = profile.session();
    Optional<String> running = transactionOf(session);
    json.writeNumberField(isVersion2 ? "id" : "chargingProfileId", number);
    if (running.isPresent()) {
      json.writeObjectField(
          "transactionId", isVersion2 ? running.get() : (Object) Integer.valueOf(running.get()));
    }
    json.writeNumberField("stackLevel", 0);
    json.writeStringField(
        "chargingProfilePurpose", running.isPresent() ? "TxProfile" : "TxDefaultProfile");
    json.writeStringField("chargingProfileKind", "Absolute");
    json.writeStringField("validFrom", times.format(session.arrival()));
    if (!staysOff()) {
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
    if (!staysOff()) {
      json.writeNumberField(
          "duration", Duration.between(session.arrival(), session.departure()).toSeconds());
    }
    json.writeStringField("chargingRateUnit", profiles.unit().name());
    json.writeArrayFieldStart("chargingSchedulePeriod");
    for (Profiles.Period period : profile.periods()) {
      json.writeStartObject();
      json.writeNumberField("startPeriod", period.startSecond());
      if (hasModes) {
        json.writeStringField(
            "operationMode", period.limit() < 0 ? "CentralSetpoint" : "ChargingOnly");
      }
      Json.decimal(json, period.limit() < 0 ? "setpoint" : "limit", period.limit());
      if (profiles.hasPhases(session)) {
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

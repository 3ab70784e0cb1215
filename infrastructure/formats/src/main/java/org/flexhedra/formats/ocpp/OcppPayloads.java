package org.flexhedra.formats.ocpp;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.flexhedra.application.ProfileRequest;
import org.flexhedra.application.Profiles;
import org.flexhedra.application.internal.notes.SharedConnectors;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;
import org.flexhedra.domain.internal.scheduling.charger.ProfileIds;
import org.flexhedra.formats.write.Content;
import org.flexhedra.formats.write.Json;
import org.jspecify.annotations.Nullable;

/**
 * Profiles as SetChargingProfile payloads: a JSON object for each car, one on each line. A car with
 * no transaction also has the ClearChargingProfile payload to send when it leaves.
 */
public final class OcppPayloads implements Content {
  /** The versions that can be written. */
  @Internal public static final List<String> VERSIONS = OcppVersion.numbers();

  private final Profiles profiles;
  private final OcppVersion version;
  private final ProfileIds ids;
  private final List<Warning> sharedConnectors;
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
    OcppVersion named = OcppVersion.named(version);
    profiles.firstToDischarge().ifPresent(id -> named.requireDischarging(id, Option.VERSION));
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
    this.version = named;

    this.connector = connector;
    this.transaction = transaction;
    ids = new ProfileIds(action -> profiles.forEachSession(action.andThen(this::check)));
    SharedConnectors connectors = new SharedConnectors();
    profiles.forEachSession(
        session -> connectors.add(session, Objects.requireNonNullElse(connector, 1)));
    sharedConnectors = connectors.warnings();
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
    version.check(addressed(session));
  }

  private boolean staysOff() {
    return profiles.afterEnd() == ProfileRequest.AfterEnd.OFF;
  }

  /** A session with the connector and the transaction that were given for those that state none. */
  private Session addressed(Session session) {
    if (connector == null && transaction == null) {
      return session;
    }
    Session.Builder own =
        session.toBuilder()
            .connector(session.connector().orElse(Objects.requireNonNullElse(connector, 1)));
    transactionOf(session).ifPresent(own::transaction);
    return own.build();
  }

  private Optional<String> transactionOf(Session session) {
    return session.transaction().or(() -> Optional.ofNullable(transaction));
  }

  /** What was assumed, here and in the profiles. */
  public List<String> warnings() {
    List<Warning> warnings = new ArrayList<>(sharedConnectors);
    if (connector == null && anyLacksConnector) {
      warnings.add(
          new Warning(
              Warning.Kind.ASSUMPTION,
              "Sessions that state no connector get connector 1. Add a connector column, or"
                  + " "
                  + Option.CONNECTOR
                  + "."));
    }
    if (anyLacksTransaction) {
      warnings.add(
          new Warning(
              Warning.Kind.ASSUMPTION,
              "Sessions that state no transaction get a TxDefaultProfile. In OCPP 1.6 it replaces"
                  + " the connector's last one, so send it after the car before has left. Send its"
                  + " clear_payload when its own car leaves."
                  + (profiles.firstToDischarge().isPresent()
                      ? " A charger may discharge only on a TxProfile, so add a transaction column."
                      : "")));
    }
    return Stream.concat(
            profiles.warnings().stream(), profiles.spelling().sentences(warnings).stream())
        .toList();
  }

  @Override
  public void writeTo(OutputStream out) throws IOException {
    PayloadWriter writer = new PayloadWriter(version, profiles.unit());
    try (JsonGenerator json = Json.generator(out)) {
      json.setRootValueSeparator(null);
      profiles.forEach(
          profile -> {
            try {
              writeLine(json, profile, writer);
            } catch (IOException failure) {
              throw new UncheckedIOException(failure);
            }
          });
    } catch (UncheckedIOException failure) {
      throw failure.getCause();
    }
  }

  private void writeLine(JsonGenerator json, Profiles.Profile profile, PayloadWriter writer)
      throws IOException {
    json.writeStartObject();
    json.writeStringField("id", profile.session().id());
    if (profile.session().station().isPresent()) {
      json.writeStringField("station", profile.session().station().get());
    }
    Session session = profile.session();
    writer.write(
        json,
        new Profiles.Profile(addressed(session), profile.phases(), profile.periods()),
        ids.of(session),
        profiles.hasPhases(session),
        staysOff());
    if (transactionOf(session).isEmpty()) {
      writer.writeClearing(json, "clear_payload", ids.of(session));
    }
    json.writeEndObject();
    json.writeRaw('\n');
  }
}

package org.flexhedra.ocpp.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.service.accounts.Caller;
import org.flexhedra.service.stations.ConnectorState;
import org.flexhedra.service.stations.Reading;
import org.flexhedra.service.stations.StationConnection;
import org.flexhedra.service.stations.StayAddress;

/** OCPP 1.6, where the service numbers the transactions and settings are keys with texts. */
final class Ocpp16 implements Dialect {
  private static final Map<String, ConnectorState> STATES =
      Map.of(
          "available",
          ConnectorState.AVAILABLE,
          "preparing",
          ConnectorState.OCCUPIED,
          "charging",
          ConnectorState.CHARGING,
          "suspendedevse",
          ConnectorState.PAUSED_BY_CHARGER,
          "suspendedev",
          ConnectorState.PAUSED_BY_CAR,
          "finishing",
          ConnectorState.FINISHING,
          "reserved",
          ConnectorState.RESERVED,
          "unavailable",
          ConnectorState.UNAVAILABLE,
          "faulted",
          ConnectorState.FAULTED);

  private final StationConnection station;
  private final ReadingWatch watch;
  // Some chargers know a key only in their own upper and lower case.
  private final Map<Setting, String> spellings = new EnumMap<>(Setting.class);

  Ocpp16(StationConnection station, ReadingWatch watch) {
    this.station = station;
    this.watch = watch;
  }

  @Override
  public Optional<JsonNode> answer(String action, JsonNode payload, Instant now) {
    Instant time = Json.time(payload, "timestamp").orElse(now);
    ObjectNode reply = Json.object();
    switch (action) {
      case "Authorize" ->
          reply.set("idTagInfo", verdict(station.mayCharge(Json.text(payload, "idTag"))));
      case "StatusNotification" -> noteStatus(payload, time);
      case "StartTransaction" -> start(payload, time, reply);
      case "MeterValues" -> noteReadings(payload, now);
      case "StopTransaction" -> {
        station.stopped(
            new StayAddress(null, Json.textOrNull(payload, "transactionId")),
            Json.kilo(payload, "meterStop"),
            time);
        if (Json.textOrNull(payload, "idTag") != null) {
          reply.set("idTagInfo", verdict(true));
        }
      }
      case "DiagnosticsStatusNotification", "SignedFirmwareStatusNotification" -> {}
      default -> {
        return Optional.empty();
      }
    }
    return Optional.of(reply);
  }

  private static JsonNode verdict(boolean isAllowed) {
    return Json.status(isAllowed ? "Accepted" : "Invalid");
  }

  private void noteStatus(JsonNode payload, Instant time) {
    ConnectorState state = STATES.get(Json.text(payload, "status").toLowerCase(Locale.ROOT));
    if (state == null) {
      station.failed(
          "The charger reported a status that OCPP 1.6 does not have: "
              + Json.text(payload, "status"));
      return;
    }
    String error =
        Json.text(payload, "errorCode").matches("(?i)|NoError")
            ? null
            : Stream.of("errorCode", "vendorErrorCode", "info")
                .map(field -> Json.text(payload, field))
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining(", "));
    int connector = Json.place(payload, "connectorId");
    station.connectorIs(connector, state, error, time);
    watch.connectorIs(connector, state);
  }

  private void start(JsonNode payload, Instant time, ObjectNode reply) {
    // A charger with one outlet may leave its number out, or call it 0.
    int connector = Math.max(1, Json.place(payload, "connectorId"));
    StationConnection.Started started =
        station.started(
            connector,
            null,
            Json.textOrNull(payload, "idTag"),
            Json.kilo(payload, "meterStart"),
            time);
    watch.connectorIs(connector, ConnectorState.CHARGING);
    reply
        .put("transactionId", Integer.parseInt(started.transaction()))
        .set("idTagInfo", verdict(started.isAllowed()));
  }

  private void noteReadings(JsonNode payload, Instant now) {
    int connector = Json.place(payload, "connectorId");
    String transaction = Json.textOrNull(payload, "transactionId");
    List<Reading> readings = Samples.readings(payload.path("meterValue"), now);
    // With neither, they are of the charger's own meter, and of no car.
    if (!readings.isEmpty() && (connector > 0 || transaction != null)) {
      station.read(new StayAddress(connector > 0 ? connector : null, transaction), readings);
      watch.heard(connector);
    }
  }

  @Override
  public void booted(JsonNode payload) {
    station.booted(
        Json.text(payload, "chargePointVendor"),
        Json.text(payload, "chargePointModel"),
        Json.text(payload, "firmwareVersion"));
  }

  @Override
  public CompletionStage<String> read(Setting setting, Caller caller) {
    ObjectNode oneKey = Json.object();
    oneKey.putArray("key").add(nameOf(setting));
    return caller
        .call("GetConfiguration", oneKey)
        .thenCompose(
            reply ->
                valueIn(reply, setting)
                    .map(CompletableFuture::completedStage)
                    // A call with no key lists them all, however they are spelt.
                    .orElseGet(
                        () ->
                            caller
                                .call("GetConfiguration", Json.object())
                                .thenApply(all -> valueIn(all, setting).orElse(""))));
  }

  private Optional<String> valueIn(Reply reply, Setting setting) {
    for (JsonNode entry : reply.payload().path("configurationKey")) {
      if (Json.has(entry, "key", setting.key)) {
        spellings.put(setting, Json.text(entry, "key"));
        return Optional.of(Json.text(entry, "value"));
      }
    }
    return Optional.empty();
  }

  @Override
  public CompletionStage<Boolean> write(Setting setting, String value, Caller caller) {
    return caller
        .call("ChangeConfiguration", Json.object().put("key", nameOf(setting)).put("value", value))
        .thenApply(reply -> reply.hasStatus("Accepted") || reply.hasStatus("RebootRequired"));
  }

  @Override
  public JsonNode trigger(String message, int connector) {
    ObjectNode payload = Json.object().put("requestedMessage", message);
    return connector == 0 ? payload : payload.put("connectorId", connector);
  }

  @Override
  public String nameOf(Setting setting) {
    return spellings.getOrDefault(setting, setting.key);
  }

  @Override
  public String codeOfBadFrames() {
    return "FormationViolation";
  }
}

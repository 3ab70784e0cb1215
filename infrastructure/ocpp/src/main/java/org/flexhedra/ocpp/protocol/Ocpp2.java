package org.flexhedra.ocpp.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.flexhedra.service.accounts.Caller;
import org.flexhedra.service.stations.StationConnection;
import org.flexhedra.service.stations.StayAddress;

/**
 * OCPP 2.0.1 and 2.1, where settings are variables, and an EVSE is what the service calls a
 * connector.
 */
final class Ocpp2 implements Dialect {
  private static final List<String> WAYS_OF_CHARGING =
      List.of("AC_single_phase", "AC_two_phase", "AC_three_phase", "DC", "AC_BPT", "DC_BPT");

  private final StationConnection station;
  private final boolean canDischarge;
  private final Evses evses;
  private final TransactionEvents transactions;

  Ocpp2(StationConnection station, ReadingWatch watch, boolean canDischarge) {
    this.station = station;
    this.canDischarge = canDischarge;
    evses = new Evses(station, watch);
    transactions = new TransactionEvents(station, evses);
  }

  @Override
  public Optional<JsonNode> answer(String action, JsonNode payload, Instant now) {
    Instant time = Json.time(payload, "timestamp").orElse(now);
    int evse = Json.place(payload, "evseId");
    ObjectNode reply = Json.object();
    switch (action) {
      case "Authorize" -> {
        reply.set(
            "idTokenInfo",
            verdict(station.mayCharge(Json.text(payload.path("idToken"), "idToken"))));
        // Without this list, a car may only charge.
        if (canDischarge) {
          WAYS_OF_CHARGING.forEach(reply.putArray("allowedEnergyTransfer")::add);
        }
      }
      case "StatusNotification" ->
          evses.statusIs(
              evse,
              Json.place(payload, "connectorId"),
              Json.text(payload, "connectorStatus"),
              time);
      case "NotifyEvent" -> payload.path("eventData").forEach(event -> noteEvent(event, now));
      case "TransactionEvent" ->
          transactions
              .take(payload, time)
              .ifPresent(isAllowed -> reply.set("idTokenInfo", verdict(isAllowed)));
      case "MeterValues" -> {
        // EVSE 0 is the charger's own meter.
        if (evse > 0) {
          evses.read(
              new StayAddress(evse, null), Samples.readings(payload.path("meterValue"), now));
        }
      }
      case "NotifyEVChargingNeeds" -> {
        station.needs(
            new StayAddress(Math.max(1, evse), null), Needs.of(payload.path("chargingNeeds")));
        reply.put("status", "Accepted");
      }
      case "NotifyEVChargingSchedule" -> reply.put("status", "Accepted");
      case "NotifyReport",
          "NotifyChargingLimit",
          "ClearedChargingLimit",
          "PublishFirmwareStatusNotification" -> {}
      default -> {
        return Optional.empty();
      }
    }
    return Optional.of(reply);
  }

  private static JsonNode verdict(boolean isAllowed) {
    return Json.status(isAllowed ? "Accepted" : "Invalid");
  }

  /** A charger may report a connector's status as an event, and reports its faults only so. */
  private void noteEvent(JsonNode event, Instant now) {
    JsonNode component = event.path("component");
    JsonNode variable = event.path("variable");
    if (Json.has(component, "name", "Connector")
        && Json.has(variable, "name", "AvailabilityState")) {
      evses.statusIs(
          Json.place(component.path("evse"), "id"),
          Json.place(component.path("evse"), "connectorId"),
          Json.text(event, "actualValue"),
          Json.time(event, "timestamp").orElse(now));
    } else if (Json.has(variable, "name", "Problem") && Json.has(event, "actualValue", "true")) {
      station.failed(
          ("The charger reported a problem: "
                  + Json.text(component, "name")
                  + " "
                  + Json.text(event, "techCode")
                  + " "
                  + Json.text(event, "techInfo"))
              .strip());
    }
  }

  @Override
  public void booted(JsonNode payload) {
    JsonNode charger = payload.path("chargingStation");
    station.booted(
        Json.text(charger, "vendorName"),
        Json.text(charger, "model"),
        Json.text(charger, "firmwareVersion"));
  }

  // Each call has one variable, since a charger may take no more than that.
  @Override
  public CompletionStage<String> read(Setting setting, Caller caller) {
    ObjectNode payload = Json.object();
    payload.putArray("getVariableData").add(addressOf(setting));
    return caller
        .call("GetVariables", payload)
        .thenApply(reply -> reply.payload().path("getVariableResult").path(0))
        .thenApply(
            result ->
                Json.has(result, "attributeStatus", "Accepted")
                    ? Json.text(result, "attributeValue")
                    : "");
  }

  @Override
  public CompletionStage<Boolean> write(Setting setting, String value, Caller caller) {
    ObjectNode payload = Json.object();
    payload.putArray("setVariableData").add(addressOf(setting).put("attributeValue", value));
    return caller
        .call("SetVariables", payload)
        .thenApply(
            reply ->
                Json.text(reply.payload().path("setVariableResult").path(0), "attributeStatus")
                    .matches("(?i)Accepted|RebootRequired"));
  }

  private static ObjectNode addressOf(Setting setting) {
    ObjectNode address = Json.object();
    address.putObject("component").put("name", setting.component);
    address.putObject("variable").put("name", setting.variable);
    return address;
  }

  @Override
  public JsonNode trigger(String message, int connector) {
    ObjectNode payload = Json.object().put("requestedMessage", message);
    if (connector > 0) {
      ObjectNode evse = payload.putObject("evse").put("id", connector);
      if (message.equals("StatusNotification")) {
        evse.put("connectorId", 1);
      }
    }
    return payload;
  }

  @Override
  public String nameOf(Setting setting) {
    return setting.component + "." + setting.variable;
  }

  @Override
  public String codeOfBadFrames() {
    return "RpcFrameworkError";
  }
}

package org.flexhedra.ocpp.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;

/** The charger's end of a conversation. Its JSON is written with single quotes. */
final class ScriptedCharger implements Socket {
  final SteppedWorkers time = new SteppedWorkers();
  final NotedStation station = new NotedStation();
  final Conversation conversation;
  final List<JsonNode> frames = new ArrayList<>();

  /** Its settings, by their keys in OCPP 1.6 or their variables in 2. */
  final Map<String, String> settings = new LinkedHashMap<>();

  /** The frame with which it answers a call, with ID for the call's id, or null for no answer. */
  Function<JsonNode, String> replies = this::usualReply;

  Predicate<String> takesValue = value -> true;
  Duration delay = Duration.ZERO;
  boolean answersPings = true;
  Closing closing;

  ScriptedCharger(OcppVersion version) {
    conversation = Conversation.start(version, (agreed, link) -> station, this, time);
    pass(0);
  }

  static JsonNode json(String text) {
    try {
      return Frame.JSON.readTree(text.replace('\'', '"'));
    } catch (IOException bad) {
      throw new UncheckedIOException(bad);
    }
  }

  void pass(int seconds) {
    time.pass(Duration.ofSeconds(seconds));
  }

  /** Sends a frame, and returns the first that comes back. */
  JsonNode says(String frame) {
    int before = frames.size();
    conversation.received(frame.replace('\'', '"'));
    pass(0);
    return frames.size() > before ? frames.get(before) : null;
  }

  /** Makes a call, and returns its result. */
  JsonNode calls(String action, String payload) {
    JsonNode reply = says("[2,'mine','" + action + "'," + payload + "]");
    assertThat(reply.toString()).startsWith("[3,\"mine\",");
    return reply.get(2);
  }

  ScriptedCharger boots() {
    assertThat(calls("BootNotification", "{}").path("status").asText()).isEqualTo("Accepted");
    return this;
  }

  /** The payloads of the calls of one kind that it has had. */
  List<JsonNode> asked(String action) {
    return frames.stream()
        .filter(frame -> frame.get(2).asText().equals(action))
        .map(frame -> frame.get(3))
        .toList();
  }

  String usualReply(JsonNode call) {
    JsonNode payload = call.get(3);
    return result(
        switch (call.get(2).asText()) {
          case "GetConfiguration" ->
              Json.object()
                  .putPOJO(
                      "configurationKey",
                      settings.entrySet().stream()
                          .filter(
                              setting ->
                                  !payload.has("key")
                                      || payload.at("/key/0").asText().equals(setting.getKey()))
                          .map(
                              setting ->
                                  Map.of("key", setting.getKey(), "value", setting.getValue()))
                          .toList())
                  .toString();
          case "ChangeConfiguration" ->
              "{\"status\":\""
                  + set(payload.get("key").asText(), payload.get("value").asText())
                  + "\"}";
          case "GetVariables" -> {
            String value = settings.get(payload.at("/getVariableData/0/variable/name").asText());
            yield Json.object()
                .putPOJO(
                    "getVariableResult",
                    List.of(
                        value == null
                            ? Map.of("attributeStatus", "UnknownVariable")
                            : Map.of("attributeStatus", "Accepted", "attributeValue", value)))
                .toString();
          }
          case "SetVariables" ->
              json("{'setVariableResult':[{'attributeStatus':'"
                      + set(
                          payload.at("/setVariableData/0/variable/name").asText(),
                          payload.at("/setVariableData/0/attributeValue").asText())
                      + "'}]}")
                  .toString();
          default -> Json.status("Accepted").toString();
        });
  }

  static String result(String payload) {
    return "[3,ID," + payload + "]";
  }

  static String status(String status) {
    return result(Json.status(status).toString());
  }

  static String fault(String code) {
    return "[4,ID,\"" + code + "\",\"\",{}]";
  }

  private String set(String key, String value) {
    return takesValue.test(value) && settings.replace(key, value) != null ? "Accepted" : "Rejected";
  }

  @Override
  public void send(String text) {
    JsonNode frame = json(text);
    frames.add(frame);
    String reply = frame.get(0).asInt() == 2 ? replies.apply(frame) : null;
    if (reply != null) {
      time.after(delay, () -> conversation.received(reply.replace("ID", frame.get(1).toString())));
    }
  }

  @Override
  public void ping() {
    if (answersPings) {
      conversation.ponged();
    }
  }

  @Override
  public void close(Closing kind, String reason) {
    closing = kind;
  }
}

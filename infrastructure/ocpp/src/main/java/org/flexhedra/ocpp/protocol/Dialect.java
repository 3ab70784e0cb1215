package org.flexhedra.ocpp.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/** What differs between the versions of OCPP. Each connection has a dialect of its own. */
interface Dialect {
  /**
   * Tells the service of a charger's call, and returns the reply. It is empty for an unknown
   * action.
   */
  Optional<JsonNode> answer(String action, JsonNode payload, Instant now);

  /** Takes the maker, the model and the firmware from a BootNotification. */
  void booted(JsonNode payload);

  /** A setting's value, which is empty if the charger does not give it. */
  CompletionStage<String> read(Setting setting, Caller caller);

  /** Whether the charger took a new value. */
  CompletionStage<Boolean> write(Setting setting, String value, Caller caller);

  /** The payload of a TriggerMessage, for one connector or with 0 for the whole charger. */
  JsonNode trigger(String message, int connector);

  /** What the charger calls a setting. */
  String nameOf(Setting setting);

  /** The error code for a frame that cannot be read. */
  String codeOfBadFrames();

  /** Sends a call to the charger. */
  interface Caller {
    CompletionStage<Reply> call(String action, JsonNode payload);
  }
}

package org.flexhedra.ocpp.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;

/**
 * What came of a call to a charger.
 *
 * @param payload has no fields unless the charger gave a result
 */
record Reply(Kind kind, JsonNode payload) {
  static final Reply SILENCE = new Reply(Kind.SILENCE, MissingNode.getInstance());

  enum Kind {
    RESULT,
    /** The charger does not support or understand the call, so a repeat would be in vain. */
    UNSUPPORTED,
    /** The charger had an error of its own, which may pass. */
    ERROR,
    /** The time ran out, or the connection closed. */
    SILENCE
  }

  static Reply of(Frame.Fault fault) {
    return new Reply(
        fault.code().matches("(?i)Not(Implemented|Supported)|.*Violation")
            ? Kind.UNSUPPORTED
            : Kind.ERROR,
        MissingNode.getInstance());
  }

  boolean hasStatus(String status) {
    return Json.has(payload, "status", status);
  }

  /** Whether the same call may do better later. */
  boolean hasFailed() {
    return kind == Kind.ERROR || kind == Kind.SILENCE;
  }
}

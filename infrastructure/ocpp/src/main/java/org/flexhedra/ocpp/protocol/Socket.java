package org.flexhedra.ocpp.protocol;

/** The WebSocket of one charger. No method waits, and each may be called from any thread. */
public interface Socket {
  void send(String frame);

  void ping();

  void close(Closing kind, String reason);

  /** Why a connection is closed, with the WebSocket's code for that. */
  enum Closing {
    ORDINARY(1000),
    FLOOD(1008),
    TOO_LARGE(1009),
    /** The charger should connect again later. */
    FAULT(1011);

    private final int code;

    Closing(int code) {
      this.code = code;
    }

    public int code() {
      return code;
    }
  }
}

package org.flexhedra.service.stations;

import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;

/** The answer to a charger that asks to connect. */
public sealed interface Admission {
  /** Why a charger may not connect. */
  enum Refused implements Admission {
    /** No such station is registered in such a fleet. */
    UNKNOWN_STATION,
    WRONG_PASSWORD,
    /** The tenant has all the connections that it may have, or connects too often. */
    TOO_MANY
  }

  /** The charger may connect. */
  non-sealed interface Admitted extends Admission {
    /**
     * Starts the connection, once the handshake has succeeded. An older connection of the same
     * station is closed, on whichever replica it is. It writes to the store.
     *
     * @param version the version that the handshake agreed on
     * @param link how the service reaches the charger
     */
    StationConnection open(OcppVersion version, ChargerLink link);
  }
}

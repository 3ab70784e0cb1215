package org.flexhedra.service.stations;

/** What a charger says of one of its connectors. It is stored by name. */
public enum ConnectorState {
  /** No car is plugged in. A stay whose stop never came ends with this state. */
  AVAILABLE,
  /** A car is plugged in or a card was shown, and no more is known. In OCPP 1.6, Preparing. */
  OCCUPIED,
  CHARGING,
  /** The charger offers no power, as under a limit of 0. */
  PAUSED_BY_CHARGER,
  /** The charger offers power, and the car takes none. */
  PAUSED_BY_CAR,
  /** The transaction is over, and the car is still plugged in. */
  FINISHING,
  RESERVED,
  UNAVAILABLE,
  FAULTED
}

package org.flexhedra.domain.fleet;

import org.flexhedra.domain.InvalidInputException;
import org.jspecify.annotations.Nullable;

/** Where a session is plugged in, as far as that is known. Only OCPP messages use it. */
record ChargePoint(
    @Nullable Integer connector,
    @Nullable String transaction,
    @Nullable Integer phases,
    @Nullable String station) {
  static final ChargePoint UNKNOWN = new ChargePoint(null, null, null, null);

  ChargePoint {
    if (connector != null && connector < 0) {
      throw new InvalidInputException("connector " + connector + " is negative");
    }
    if (phases != null && (phases < 1 || phases > 3)) {
      throw new InvalidInputException("phases " + phases + " is not 1, 2 or 3");
    }
  }
}

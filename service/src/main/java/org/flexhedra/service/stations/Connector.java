package org.flexhedra.service.stations;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One outlet of a station. It is stored as JSON, so its fields must keep their names.
 *
 * @param driverSecret the part of its {@link DriverLink} that can be renewed
 * @param state as last reported, or null if none has been
 * @param error the charger's words for what is wrong with it now
 */
public record Connector(
    int number, UUID driverSecret, @Nullable ConnectorState state, @Nullable String error) {
  static Connector numbered(int number) {
    return new Connector(number, UUID.randomUUID(), null, null);
  }

  Connector withNewLink() {
    return new Connector(number, UUID.randomUUID(), state, error);
  }

  Connector in(ConnectorState other, @Nullable String otherError) {
    return new Connector(number, driverSecret, other, otherError);
  }
}

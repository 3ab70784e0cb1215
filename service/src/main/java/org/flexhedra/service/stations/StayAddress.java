package org.flexhedra.service.stations;

import org.jspecify.annotations.Nullable;

/**
 * How a charger's message names the stay that it is about. Either part is null if the message lacks
 * it. The service finds the stay by its transaction, and else by its connector.
 *
 * @param connector in OCPP 2, the EVSE
 * @param transaction as the charger sent it, even if that is 0 or negative
 */
public record StayAddress(@Nullable Integer connector, @Nullable String transaction) {}

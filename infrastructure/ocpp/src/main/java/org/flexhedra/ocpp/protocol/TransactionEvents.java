package org.flexhedra.ocpp.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.flexhedra.service.stations.Reading;
import org.flexhedra.service.stations.StationConnection;
import org.flexhedra.service.stations.StayAddress;
import org.jspecify.annotations.Nullable;

/**
 * Makes starts, readings and stops of the TransactionEvents of OCPP 2. A charger names a
 * transaction's EVSE and its card only once, in any of its events, so they are remembered here.
 */
final class TransactionEvents {
  private static final int LONGEST_TEXT = 255;

  /** What this connection has heard of a transaction. The EVSE is 0 until an event names it. */
  private record Known(int evse, @Nullable String card) {}

  private final StationConnection station;
  private final Evses evses;
  private final Map<String, Known> transactions = Recent.map();

  TransactionEvents(StationConnection station, Evses evses) {
    this.station = station;
    this.evses = evses;
  }

  /** Returns whether the event's card may charge, if the event has a card. */
  Optional<Boolean> take(JsonNode event, Instant time) {
    JsonNode info = event.path("transactionInfo");
    String id = shortened(Json.textOrNull(info, "transactionId"));
    String card = shortened(Json.textOrNull(event.path("idToken"), "idToken"));
    boolean isStart = Json.has(event, "eventType", "Started");
    Known before =
        id == null || !transactions.containsKey(id) ? new Known(0, null) : transactions.get(id);
    int named = Json.place(event.path("evse"), "id");
    Known known =
        new Known(named > 0 ? named : before.evse, before.card != null ? before.card : card);
    StayAddress stay = new StayAddress(known.evse > 0 ? known.evse : null, id);
    List<Reading> readings = Samples.readings(event.path("meterValue"), time);
    List<Double> registers =
        readings.stream().map(Reading::registerKwh).filter(Objects::nonNull).toList();

    if (Json.has(event, "eventType", "Ended")) {
      evses.read(stay, readings);
      station.stopped(stay, registers.isEmpty() ? null : registers.get(registers.size() - 1), time);
      evses.transactionEnded(known.evse);
      if (id != null) {
        transactions.remove(id);
      }
      // Any card that the charger accepted may end a stay.
      return Optional.ofNullable(card).map(any -> true);
    }

    // With no id, only the event's type tells a new transaction from the running one.
    if (known.evse > 0 && (isStart || (id != null && !known.equals(before)))) {
      station.started(
          known.evse, id, known.card, registers.isEmpty() ? null : registers.get(0), time);
      evses.transactionStarted(known.evse);
    }
    if (known.evse > 0) {
      evses.chargingStateIs(known.evse, Json.text(info, "chargingState"), time);
    }
    evses.read(stay, readings);
    // Last, so that an event which could not be stored is new again when it is repeated.
    if (id != null) {
      transactions.put(id, known);
    }
    return Optional.ofNullable(card).map(station::mayCharge);
  }

  private static @Nullable String shortened(@Nullable String text) {
    return text == null || text.length() <= LONGEST_TEXT ? text : text.substring(0, LONGEST_TEXT);
  }
}

package org.flexhedra.ocpp.protocol;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.flexhedra.service.stations.ConnectorState;
import org.flexhedra.service.stations.Reading;
import org.flexhedra.service.stations.StationConnection;
import org.flexhedra.service.stations.StayAddress;

/**
 * The state of each EVSE of an OCPP 2 charger. An EVSE feeds one car, but may have several plugs
 * that each report a status. So one free plug does not mean that the car has gone.
 */
final class Evses {
  // An EVSE has the first of these states that one of its plugs has.
  private static final List<ConnectorState> BUSIEST_FIRST =
      List.of(
          ConnectorState.OCCUPIED,
          ConnectorState.FAULTED,
          ConnectorState.RESERVED,
          ConnectorState.AVAILABLE,
          ConnectorState.UNAVAILABLE);
  private static final Map<String, ConnectorState> STATUSES =
      Map.of(
          "available",
          ConnectorState.AVAILABLE,
          "occupied",
          ConnectorState.OCCUPIED,
          "reserved",
          ConnectorState.RESERVED,
          "unavailable",
          ConnectorState.UNAVAILABLE,
          "faulted",
          ConnectorState.FAULTED);
  private static final Map<String, ConnectorState> CHARGING_STATES =
      Map.of(
          "charging",
          ConnectorState.CHARGING,
          "suspendedev",
          ConnectorState.PAUSED_BY_CAR,
          "suspendedevse",
          ConnectorState.PAUSED_BY_CHARGER,
          "evconnected",
          ConnectorState.OCCUPIED);

  private record Plug(int evse, int number) {}

  private final StationConnection station;
  private final ReadingWatch watch;
  private final Map<Plug, ConnectorState> plugs = Recent.map();
  // What the running transaction of an EVSE last said, which is finer than Occupied.
  private final Map<Integer, ConnectorState> charging = Recent.map();

  Evses(StationConnection station, ReadingWatch watch) {
    this.station = station;
    this.watch = watch;
  }

  void statusIs(int evse, int plug, String status, Instant time) {
    ConnectorState state = STATUSES.get(status.toLowerCase(Locale.ROOT));
    if (state == null) {
      station.failed("The charger reported a status that OCPP 2 does not have: " + status);
      return;
    }
    plugs.put(new Plug(evse, plug), state);
    ConnectorState busiest =
        plugs.entrySet().stream()
            .filter(entry -> entry.getKey().evse == evse)
            .map(Map.Entry::getValue)
            .min(Comparator.comparing(BUSIEST_FIRST::indexOf))
            .orElseThrow();
    if (busiest != ConnectorState.OCCUPIED) {
      charging.remove(evse);
    }
    report(evse, charging.getOrDefault(evse, busiest), time);
  }

  /** Takes a transaction's charging state. Idle says nothing of a car, and is passed over. */
  void chargingStateIs(int evse, String chargingState, Instant time) {
    ConnectorState state = CHARGING_STATES.get(chargingState.toLowerCase(Locale.ROOT));
    if (state != null && state != charging.get(evse)) {
      report(evse, state, time);
      charging.put(evse, state);
    }
  }

  void transactionStarted(int evse) {
    watch.connectorIs(evse, ConnectorState.CHARGING);
  }

  void transactionEnded(int evse) {
    charging.remove(evse);
    watch.connectorIs(evse, ConnectorState.FINISHING);
  }

  private void report(int evse, ConnectorState state, Instant time) {
    station.connectorIs(evse, state, state == ConnectorState.FAULTED ? "Faulted" : null, time);
    watch.connectorIs(evse, state);
  }

  void read(StayAddress stay, List<Reading> readings) {
    if (!readings.isEmpty()) {
      station.read(stay, readings);
      watch.heard(Objects.requireNonNullElse(stay.connector(), 0));
    }
  }
}

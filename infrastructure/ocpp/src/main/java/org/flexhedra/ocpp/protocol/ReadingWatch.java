package org.flexhedra.ocpp.protocol;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.flexhedra.service.stations.ConnectorState;

/** Knows the connectors where a car is in a transaction, and which of those send no readings. */
final class ReadingWatch {
  private final Lane lane;
  private final Map<Integer, Instant> lastHeard = Recent.map();

  ReadingWatch(Lane lane) {
    this.lane = lane;
  }

  void connectorIs(int connector, ConnectorState state) {
    switch (state) {
      case CHARGING, PAUSED_BY_CAR, PAUSED_BY_CHARGER ->
          lastHeard.putIfAbsent(connector, lane.now());
      // It says nothing of a transaction.
      case OCCUPIED -> {}
      default -> lastHeard.remove(connector);
    }
  }

  /** A reading has come. With 0 it named no connector, and counts for all. */
  void heard(int connector) {
    lastHeard.replaceAll((each, time) -> connector == 0 || each == connector ? lane.now() : time);
  }

  List<Integer> silentFor(Duration span) {
    Instant since = lane.now().minus(span);
    return lastHeard.entrySet().stream()
        .filter(entry -> entry.getKey() > 0 && !entry.getValue().isAfter(since))
        .map(Map.Entry::getKey)
        .sorted()
        .toList();
  }
}

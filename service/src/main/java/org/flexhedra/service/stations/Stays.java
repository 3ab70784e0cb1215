package org.flexhedra.service.stations;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A station's open stays, and the last few that have ended, by which late and repeated messages are
 * known. It is stored as JSON, so its fields must keep their names.
 *
 * @param all the newest first
 * @param lastNumber of the newest stay
 */
public record Stays(List<Stay> all, int lastNumber) {
  static final Stays NONE = new Stays(List.of(), 0);

  private static final int ENDED_KEPT = 6;

  /** The stay that lasts at a connector. A connector has at most one. */
  public Optional<Stay> openAt(int connector) {
    return open().filter(stay -> stay.connector() == connector).findFirst();
  }

  Stream<Stay> open() {
    return all.stream().filter(Stay::isOpen);
  }

  Stream<Stay> at(int connector) {
    return all.stream().filter(stay -> stay.connector() == connector);
  }

  Optional<Stay> numbered(int number) {
    return all.stream().filter(stay -> stay.number() == number).findFirst();
  }

  Optional<Stay> named(@Nullable String transaction) {
    return all.stream().filter(stay -> stay.transaction().id().equals(transaction)).findFirst();
  }

  /**
   * The number for a new stay. In OCPP 1.6 it is also the transaction's id, so it avoids the ids
   * that another central system gave.
   */
  int nextNumber() {
    int number = lastNumber + 1;
    while (named(Integer.toString(number)).isPresent()) {
      number++;
    }
    return number;
  }

  Stays with(Stay changed) {
    return new Stays(
        all.stream().map(stay -> stay.number() == changed.number() ? changed : stay).toList(),
        lastNumber);
  }

  /** These stays and a new one, which ends any other at its connector. */
  Stays starting(Stay fresh) {
    List<Stay> kept = new ArrayList<>(List.of(fresh));
    int ended = 0;
    for (Stay stay : all) {
      if (stay.isOpen()) {
        kept.add(
            stay.connector() == fresh.connector()
                ? stay.ended(fresh.start().statedAt(), fresh.start().at())
                : stay);
      } else if (++ended <= ENDED_KEPT
          || (stay.concernsTheFleet() && ended <= StationSettings.MOST_CONNECTORS)) {
        kept.add(stay);
      }
    }
    return new Stays(List.copyOf(kept), fresh.number());
  }

  Stays allEnded(long now) {
    return new Stays(all.stream().map(stay -> stay.ended(now, now)).toList(), lastNumber);
  }
}

package org.flexhedra.service.stations;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One car's time at a connector, which OCPP calls a transaction. It is stored as JSON, so its
 * fields must keep their names.
 *
 * @param number counts the station's stays, from 1
 * @param end null while it lasts
 * @param needs what the car itself has said, by the names of an event's fields
 */
public record Stay(
    int number,
    int connector,
    Transaction transaction,
    Start start,
    @Nullable End end,
    StayMeter meter,
    Map<String, String> needs) {
  /**
   * What a stay is called, and who began it.
   *
   * @param isNamed false if the charger does not use this id, so that profiles must not give it
   * @param isAllowed whether it may charge. Only then does the live fleet hear of it
   */
  public record Transaction(String id, boolean isNamed, @Nullable String card, boolean isAllowed) {}

  /** The beginning of a stay, by the charger's clock and in truth. */
  public record Start(long statedAt, long at, @Nullable Double registerKwh) {}

  /**
   * The end of a stay, by the charger's clock and in truth.
   *
   * @param isReported whether the live fleet has been told
   */
  public record End(long statedAt, long at, boolean isReported) {}

  public boolean isOpen() {
    return end == null;
  }

  /** Whether the live fleet should have its car. */
  boolean isManaged() {
    return isOpen() && transaction.isAllowed;
  }

  /** Whether the live fleet has its car, or may have. */
  boolean concernsTheFleet() {
    return transaction.isAllowed && (end == null || !end.isReported);
  }

  Stay with(Transaction other) {
    return new Stay(number, connector, other, start, end, meter, needs);
  }

  Stay with(StayMeter other) {
    return new Stay(number, connector, transaction, start, end, other, needs);
  }

  Stay withNeeds(Map<String, String> others) {
    return new Stay(number, connector, transaction, start, end, meter, others);
  }

  /** The stay with an end, unless it has one. */
  Stay ended(long statedAt, long at) {
    return end != null
        ? this
        : new Stay(
            number,
            connector,
            transaction,
            start,
            new End(statedAt, Math.max(at, start.at), false),
            meter,
            needs);
  }

  /** The stay once the live fleet has been told all of it so far. */
  Stay reported() {
    return end == null
        ? this
        : new Stay(
            number,
            connector,
            transaction,
            start,
            new End(end.statedAt, end.at, true),
            meter,
            needs);
  }
}

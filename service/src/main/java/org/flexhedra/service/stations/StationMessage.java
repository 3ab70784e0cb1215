package org.flexhedra.service.stations;

/**
 * One of a station's recent messages, kept so that an operator can see what a charger really said.
 * It is stored as JSON, so its fields must keep their names.
 *
 * @param time in milliseconds since the epoch, by the service's clock
 * @param text the start of the frame. It comes from outside, so show it only as text
 */
public record StationMessage(long time, Direction direction, String action, String text) {
  /** Who sent a message. */
  public enum Direction {
    FROM_CHARGER,
    TO_CHARGER
  }
}

package org.flexhedra.domain.internal.control;

import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * An extra power limit for a while, such as the grid operator's "at most 60 kW from 17:00 to
 * 19:00". A live site must keep it as well as its configured limits.
 *
 * <p>Times are seconds since the epoch. It is stored as JSON, so its fields must keep their names.
 *
 * @param circuit empty for the connection
 * @param statedAt the time of its event in milliseconds, by which an older event with the same id
 *     is known
 */
public record TemporaryLimit(
    String id, String circuit, long start, long end, double limitKw, long statedAt) {
  PowerSpan span() {
    return new PowerSpan(start, end, limitKw);
  }
}

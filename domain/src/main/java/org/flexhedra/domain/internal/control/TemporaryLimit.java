package org.flexhedra.domain.internal.control;

import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * A limit that holds for a while beside the policy's own, such as one from the grid operator. Times
 * are seconds since the epoch. It is stored under these names.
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

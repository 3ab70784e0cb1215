package org.flexhedra.application;

import org.flexhedra.domain.internal.Internal;

/** What became of the rows of the input. */
public final class SessionCounts {
  private final long planned;
  private final long skipped;
  private final long adjusted;
  private final long outside;

  /** Holds the counts. */
  @Internal
  public SessionCounts(long planned, long skipped, long adjusted, long outside) {
    this.planned = planned;
    this.skipped = skipped;
    this.adjusted = adjusted;
    this.outside = outside;
  }

  /** All rows: the planned, the skipped and those outside. */
  public long read() {
    return planned + skipped + outside;
  }

  /** The sessions that touch the horizon, the adjusted ones included. */
  public long planned() {
    return planned;
  }

  /** The rows that could not be sessions. */
  public long skipped() {
    return skipped;
  }

  /** The planned sessions that asked for more than fits. */
  public long adjusted() {
    return adjusted;
  }

  /** The sessions that lie wholly outside the horizon. */
  public long outside() {
    return outside;
  }
}

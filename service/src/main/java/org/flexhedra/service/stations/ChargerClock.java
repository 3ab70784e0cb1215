package org.flexhedra.service.stations;

/**
 * How wrong a charger's clock is. One old time proves nothing, as a charger that was cut off sends
 * its queued messages late. But those come in a rush, each less late than the one before, while a
 * wrong clock is off by the same time again and again. Times are milliseconds. It is stored as
 * JSON, so its fields must keep their names.
 *
 * @param lag how far the clock is behind, which is negative if it is ahead
 * @param suspectedLag another lag that the latest messages have shown
 * @param suspectedSince when the first of those came, or 0 if there are none
 */
public record ChargerClock(long lag, long suspectedLag, long suspectedSince) {
  static final ChargerClock RIGHT = new ChargerClock(0, 0, 0);

  // Whole seconds, and the way of a message, explain this much.
  private static final long TOLERANCE = 3000;
  private static final long LEAST_PROOF = 5000;
  // A smaller lag may be only the time that a charger takes to send a sample.
  private static final long LEAST_LAG_FOR_PROFILES = 10_000;

  /** The clock after a message that is dated {@code stated} has come. */
  ChargerClock after(long stated, long now) {
    long shown = now - stated;
    if (looksRight(stated, now)) {
      return RIGHT;
    }
    if (Math.abs(shown - lag) <= TOLERANCE) {
      return new ChargerClock(lag, 0, 0);
    }
    if (suspectedSince == 0 || Math.abs(shown - suspectedLag) > TOLERANCE) {
      return new ChargerClock(lag, shown, now);
    }
    return now - suspectedSince >= LEAST_PROOF
        ? new ChargerClock(Math.min(shown, suspectedLag), 0, 0)
        : this;
  }

  static boolean looksRight(long stated, long now) {
    return Math.abs(now - stated) <= TOLERANCE;
  }

  /**
   * When something that the charger dates {@code stated} really happened, which is no later than
   * now.
   */
  long trueTime(long stated, long now) {
    return Math.min(now, stated + lag);
  }

  long lagSecondsForProfiles() {
    return Math.abs(lag) < LEAST_LAG_FOR_PROFILES ? 0 : lag / 1000;
  }
}

package org.flexhedra.service.stations;

/** Lets things happen at a steady rate, and some more at once. It is the usual token bucket. */
final class Allowance {
  private double owed;
  private long countedAt;

  /** Counts one more at a time in milliseconds, unless that would be too many. */
  synchronized boolean take(long now, double perSecond, double atOnce) {
    owed = Math.max(0, owed - perSecond * Math.max(0, now - countedAt) / 1000);
    countedAt = now;
    if (owed + 1 > atOnce) {
      return false;
    }
    owed++;
    return true;
  }

  /** Whether nothing has been counted since a time, so that the allowance can be forgotten. */
  synchronized boolean isIdleSince(long time) {
    return countedAt < time;
  }
}

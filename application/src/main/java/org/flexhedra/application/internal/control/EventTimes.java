package org.flexhedra.application.internal.control;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Corrects the times of one car's events for clocks that are fast. No event can happen after it is
 * received, so one that is dated ahead counts from its receipt. The last few corrections are kept,
 * so that a repeat is known as such, and the events of one fast clock keep their order. Times are
 * milliseconds since the epoch. It is stored as JSON, so its fields must keep their names.
 *
 * @param latest in the order in which they were received
 */
public record EventTimes(List<Entry> latest) {
  static final EventTimes NONE = new EventTimes(List.of());

  /** Events that happen together may be dated this far apart, even by good clocks. */
  static final long SKEW = 5000;

  /** A clock that is merely wrong, and not in another zone, is taken to be off by at most this. */
  static final long CLOCK_ERROR = Duration.ofMinutes(15).toMillis();

  private static final int KEPT_OF_A_TYPE = 3;

  // An event that comes longer than this after a later-dated one is taken to be of another clock.
  private static final long OVERTAKING = 30_000;

  // Leaves room between two events for some that come out of order.
  private static final long SPACING = 16;

  /** The time that an event's sender stated, and the time from which the event counts. */
  public record Entry(Event.Type type, long stated, long counted) {
    boolean wasAhead() {
      return stated > counted;
    }
  }

  /** Senders often give whole seconds, which must not count as earlier than our own times. */
  static long wholeSecond(long time) {
    return time / 1000 * 1000;
  }

  /** The time from which an event counts. */
  long countedTime(Event event, long receivedAt) {
    if (!event.hasTime()) {
      return wholeSecond(event.time());
    }
    return entryOf(event)
        .map(Entry::counted)
        .orElseGet(
            () ->
                event.time() > receivedAt + SKEW
                    ? amongThoseAhead(event, wholeSecond(receivedAt))
                    : event.time());
  }

  /** The time of receipt, moved as needed to keep the order of events that were dated ahead. */
  private long amongThoseAhead(Event event, long receivedAt) {
    long stated = event.time();
    // A charger sends a stay's last reading after its stop, however late.
    boolean isReading =
        event.type() == Event.Type.UPDATE && event.fields().containsKey(EventField.CHARGED);
    long previous = 0;
    Entry next = null;
    boolean isOvertaken = false;
    for (Entry entry : latest) {
      if (entry.wasAhead() && entry.stated < stated) {
        previous = Math.max(previous, entry.counted);
      } else if (entry.wasAhead() && entry.stated <= stated + CLOCK_ERROR) {
        next = next == null || entry.stated < next.stated ? entry : next;
        isOvertaken |=
            entry.counted > receivedAt - OVERTAKING
                || (isReading && entry.type == Event.Type.LEAVE);
      }
    }
    return next == null || !isOvertaken
        ? Math.max(receivedAt, previous + SPACING)
        : Math.max(next.counted - (next.stated - stated), (previous + next.counted) / 2);
  }

  /** Whether an event of the same type and time has come before. */
  boolean knows(Event event) {
    return entryOf(event).isPresent();
  }

  private Optional<Entry> entryOf(Event event) {
    return latest.stream()
        .filter(
            entry -> event.hasTime() && entry.type == event.type() && entry.stated == event.time())
        .findFirst();
  }

  /** When the first known leave after a time counts from, or 0 if there is none. */
  long leaveAfter(long time) {
    return latest.stream()
        .filter(entry -> entry.type == Event.Type.LEAVE && entry.counted > time)
        .mapToLong(Entry::counted)
        .min()
        .orElse(0);
  }

  /** These times with one more event's. An update is worth keeping only if it was dated ahead. */
  EventTimes with(Event event, long counted) {
    Entry entry = new Entry(event.type(), event.time(), counted);
    if (!event.hasTime()
        || knows(event)
        || (event.type() == Event.Type.UPDATE && !entry.wasAhead())) {
      return this;
    }
    List<Entry> kept = new ArrayList<>(latest);
    List<Entry> ofType = latest.stream().filter(own -> own.type == event.type()).toList();
    if (ofType.size() >= KEPT_OF_A_TYPE) {
      kept.remove(ofType.get(0));
    }
    kept.add(entry);
    return new EventTimes(kept);
  }
}

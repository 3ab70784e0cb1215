package org.flexhedra.ocpp.protocol;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * A charger's frames, from their arrival until their turn. A charger that has been offline sends
 * its queue as fast as it is answered, so it is slowed down here. One that does not wait for its
 * answers fills the inbox.
 */
final class Inbox {
  private static final int MOST_FRAMES = 100;
  private static final int MOST_CHARACTERS = 1 << 19;
  private static final Duration BETWEEN_FRAMES = Duration.ofMillis(125);
  private static final Duration BURST = BETWEEN_FRAMES.multipliedBy(40);

  private final Lane lane;
  private final Consumer<String> reader;
  private final AtomicInteger frames = new AtomicInteger();
  private final AtomicInteger characters = new AtomicInteger();
  private final Deque<String> waiting = new ArrayDeque<>();
  // The time by which the frames so far would have been read at the steady pace.
  private Instant paidAt = Instant.EPOCH;

  Inbox(Lane lane, Consumer<String> reader) {
    this.lane = lane;
    this.reader = reader;
  }

  /** Takes a frame on any thread, or returns false if too many wait. */
  boolean offer(String frame) {
    if (frames.incrementAndGet() > MOST_FRAMES
        || characters.addAndGet(frame.length()) > MOST_CHARACTERS) {
      return false;
    }
    lane.execute(
        () -> {
          waiting.add(frame);
          if (waiting.size() == 1) {
            readWhenDue();
          }
        });
    return true;
  }

  private void readWhenDue() {
    Instant now = lane.now();
    Duration owed = paidAt.isAfter(now) ? Duration.between(now, paidAt) : Duration.ZERO;
    if (owed.compareTo(BURST) > 0) {
      // A clock that was set back must not stop the reading.
      paidAt = now.plus(BURST).plus(BETWEEN_FRAMES.multipliedBy(2));
      lane.after(BETWEEN_FRAMES, this::readFirst);
    } else {
      paidAt = now.plus(owed).plus(BETWEEN_FRAMES);
      readFirst();
    }
  }

  private void readFirst() {
    String frame = waiting.removeFirst();
    frames.decrementAndGet();
    characters.addAndGet(-frame.length());
    try {
      reader.accept(frame);
    } finally {
      if (!waiting.isEmpty()) {
        readWhenDue();
      }
    }
  }
}

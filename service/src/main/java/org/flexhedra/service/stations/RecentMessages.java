package org.flexhedra.service.stations;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.flexhedra.domain.internal.UserText;

/**
 * A connection's latest messages, until they are stored. They are stored apart from the work that
 * they cause, so a crash may lose the last few.
 */
final class RecentMessages {
  private static final int LONGEST_ACTION = 60;
  private static final int LONGEST_TEXT = 1000;

  private final Deque<StationMessage> waiting = new ArrayDeque<>();

  synchronized void add(long time, StationMessage.Direction direction, String action, String text) {
    if (waiting.size() == StationStore.KEPT_MESSAGES) {
      waiting.removeFirst();
    }
    waiting.add(
        new StationMessage(
            time,
            direction,
            UserText.shown(action, LONGEST_ACTION),
            UserText.shown(
                text.substring(0, Math.min(text.length(), LONGEST_TEXT + 1)), LONGEST_TEXT)));
  }

  /** Takes the messages away, the oldest first. */
  synchronized List<StationMessage> take() {
    List<StationMessage> all = List.copyOf(waiting);
    waiting.clear();
    return all;
  }
}

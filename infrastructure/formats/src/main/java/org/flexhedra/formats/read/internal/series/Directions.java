package org.flexhedra.formats.read.internal.series;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The pairs of labels for the two ways that power flows through a meter. Which is the load is left
 * to the user: what a customer calls received, a utility calls delivered.
 */
final class Directions {
  private static final List<Pair> PAIRS =
      Stream.of(
              // The codes of a meter's registers (OBIS), such as 1.8.0 and 1-0:2.29.0.
              "1\\.(?:[5-9]|29)\\.\\d 2\\.(?:[5-9]|29)\\.\\d",
              "received sent|delivered",
              "in|inbound|incoming out|outbound|outgoing",
              "forward reverse",
              "bought|purchased sold",
              "a\\+|\\+a a-|-a")
          .map(pair -> pair.split(" ", 2))
          .map(ways -> new Pair(word(ways[0]), word(ways[1])))
          .toList();

  private record Pair(Pattern one, Pattern other) {
    boolean isAmong(List<String> labels) {
      return labels.stream().anyMatch(one.asPredicate().and(other.asPredicate().negate()))
          && labels.stream().anyMatch(other.asPredicate());
    }
  }

  private Directions() {}

  /** Whether some labels are of one way, and some of the other. */
  static boolean areBothAmong(List<String> labels) {
    return PAIRS.stream().anyMatch(pair -> pair.isAmong(labels));
  }

  private static Pattern word(String choices) {
    return Pattern.compile("(?i)(?<![\\p{L}\\d.])(?:" + choices + ")(?![\\p{L}\\d.])");
  }
}

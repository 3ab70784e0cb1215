package org.flexhedra.application.internal.control;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The list of a live fleet's alerts as of its last revision, bounded in number and age. It is
 * stored as JSON, so its fields must keep their names.
 *
 * @param items by kind, and within a kind the newest first
 */
public record Alerts(List<Alert> items) {
  public static final Alerts NONE = new Alerts(List.of());

  static final Duration KEPT_FOR = Duration.ofDays(1);

  // Each kind has its own bound, so that a flood of one kind cannot push out another.
  private static final int MOST_OF_A_KIND = 50;

  /** The alerts after a round that raised some, in the order given. */
  Alerts next(List<Alert> raised, long now) {
    List<Alert> lastFirst = new ArrayList<>(raised);
    Collections.reverse(lastFirst);
    List<Alert> all = new ArrayList<>();
    for (Alert.Kind kind : Alert.Kind.values()) {
      Stream<Alert> kept =
          items.stream()
              .filter(alert -> !kind.isState && alert.raisedAt() > now - KEPT_FOR.toSeconds());
      List<Alert> ofKind =
          Stream.concat(lastFirst.stream(), kept)
              .filter(alert -> alert.kind() == kind)
              .sorted(Comparator.comparingLong(Alert::raisedAt).reversed())
              .toList();
      all.addAll(bounded(ofKind));
    }
    return new Alerts(all);
  }

  /** These alerts, less a car's of one kind. */
  Alerts without(Alert.Kind kind, String id) {
    return new Alerts(
        items.stream().filter(alert -> alert.kind() != kind || !id.equals(alert.id())).toList());
  }

  /** What the alerts are about, without their wording and times. */
  Set<List<?>> subjects() {
    return items.stream()
        .<List<?>>map(alert -> Arrays.asList(alert.kind(), alert.id(), alert.topic()))
        .collect(Collectors.toSet());
  }

  /** The first alerts of one kind, each once, and then one that says so if any were left out. */
  private static List<Alert> bounded(List<Alert> newestFirst) {
    List<Alert> listed = new ArrayList<>();
    Set<List<?>> seen = new HashSet<>();
    for (Alert alert : newestFirst) {
      if (alert.id() != null && seen.add(Arrays.asList(alert.id(), alert.topic()))) {
        listed.add(alert);
      }
    }
    Optional<Alert> firstLeftOut =
        Stream.concat(
                listed.stream().skip(MOST_OF_A_KIND),
                newestFirst.stream().filter(alert -> alert.id() == null))
            .findFirst();
    return Stream.concat(
            listed.stream().limit(MOST_OF_A_KIND),
            firstLeftOut.stream()
                .map(
                    alert ->
                        new Alert(
                            alert.kind(),
                            null,
                            "",
                            "There are more alerts of this kind than the "
                                + MOST_OF_A_KIND
                                + " that are listed.",
                            alert.raisedAt())))
        .toList();
  }
}

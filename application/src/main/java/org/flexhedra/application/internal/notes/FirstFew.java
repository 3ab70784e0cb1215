package org.flexhedra.application.internal.notes;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.options.Warning;

/**
 * Collects the cases of one kind of warning, so that a large fleet does not bury the user in
 * thousands of lines. It keeps the text of the first five cases, and only counts the others.
 */
final class FirstFew {
  static final int MOST = 5;

  private final List<String> texts = new ArrayList<>();
  private long count;

  /** Counts a case. Its text is made only if the case is among the first. */
  void add(Supplier<String> text) {
    if (++count <= MOST) {
      texts.add(text.get());
    }
  }

  long count() {
    return count;
  }

  /** The cases within one sentence, as "a, b, c, d, e and 3 more". */
  String joined(String separator) {
    return String.join(separator, texts)
        + (count > MOST ? " and " + Numbers.count(count - MOST) + " more" : "");
  }

  /** A warning for each of the first cases. If there are more, "In all, 8 " starts the last. */
  List<Warning> warnings(Warning.Kind kind, String afterTheCount) {
    List<String> messages = new ArrayList<>(texts);
    if (count > MOST) {
      messages.add("In all, " + Numbers.count(count) + " " + afterTheCount);
    }
    return messages.stream().map(message -> new Warning(kind, message)).toList();
  }
}

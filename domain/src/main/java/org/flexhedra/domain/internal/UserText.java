package org.flexhedra.domain.internal;

import java.util.List;
import org.flexhedra.domain.internal.options.Part;
import org.flexhedra.domain.internal.options.Spelling;

/** Makes text from a user, such as an id or a cell, safe and short enough to show in a message. */
public final class UserText {
  private static final int LONGEST_SHOWN = 80;
  private static final int MOST_LISTED = 30;

  private UserText() {}

  /** The text in quotes for a message: on one line, cut short, and harmless to a terminal. */
  public static String quote(String text) {
    return mention(text).usualWords(Spelling.FLAGS);
  }

  /** The same as a part of a message, from which a shell can take the text again. */
  public static Part mention(String text) {
    String start = startOf(text, LONGEST_SHOWN);
    return new Part.Quoted(start, start.length() < text.length());
  }

  /**
   * The text with spaces for its control characters, and cut with "..." after {@code longest}
   * characters.
   */
  public static String shown(String text, int longest) {
    String start = startOf(text, longest);
    return start.length() < text.length() ? start + "..." : start;
  }

  private static String startOf(String text, int longest) {
    StringBuilder shown = new StringBuilder();
    text.codePoints()
        .limit(longest)
        .forEach(symbol -> shown.appendCodePoint(Character.isISOControl(symbol) ? ' ' : symbol));
    return shown.toString();
  }

  /** Names as parts of a message, cut short if there are very many. */
  public static String listed(List<String> names) {
    List<String> shown =
        names.stream()
            .filter(name -> !name.isEmpty())
            .limit(MOST_LISTED)
            .map(name -> mention(name).toString())
            .toList();
    return String.join(", ", shown) + (names.size() > MOST_LISTED ? ", ..." : "");
  }
}

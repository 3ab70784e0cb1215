package org.flexhedra.web.pages;

import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.options.Message;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Part;
import org.flexhedra.domain.internal.options.Spelling;

/**
 * Recovers the parts of a stored message, so that a page can word them. Every release stores a
 * plan's warnings and a live fleet's alerts as the sentences that the API sends. This is the only
 * code that reads such a sentence, and the result is only ever shown.
 */
final class StoredSentences {
  private static final Map<String, Option> OPTIONS =
      Stream.of(Option.values()).collect(Collectors.toMap(Spelling.FIELDS::of, option -> option));
  private static final Map<String, Part> WAYS_OUT =
      Stream.of(Part.WayOut.values())
          .collect(Collectors.toMap(way -> way.usualWords(Spelling.FIELDS), way -> way));

  private static final String USERS_TEXT = "\"[^\"]*+\"";
  private static final String COLUMN =
      "(?<=`column`) (?:'(?<shellQuoted>[a-z-]+=(?:[^']++|'\\\\'')*+)'"
          + "|(?<column>[a-z-]+=[\\p{L}\\p{N}_+=:./-]*[\\p{L}\\p{N}_]))";
  private static final String CHOICE =
      " (?<choice>day-first|month-first|point|comma|KW|FILE|NAME(?::UNIT)?)\\b";
  // After any other word, a time is an example to be typed.
  private static final String TIME =
      "(?<=\\b(?:at|to|from|for) )"
          + "(?<time>\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d(?::\\d\\d)?(?:Z|[+-]\\d\\d:\\d\\d))";
  // Users' text is matched too, so that nothing within it is.
  private static final Pattern PART =
      Pattern.compile(
          String.join(
              "|",
              USERS_TEXT,
              "(?<option>`[a-z_.]+`)(?:" + COLUMN + "|" + CHOICE + ")?",
              TIME,
              WAYS_OUT.keySet().stream().map(Pattern::quote).collect(Collectors.joining("|"))));

  private StoredSentences() {}

  static Message read(String sentence) {
    List<Part> parts = new ArrayList<>();
    int end = 0;
    for (Matcher found = PART.matcher(sentence); found.find(); end = found.end()) {
      parts.add(new Part.Words(sentence.substring(end, found.start())));
      parts.add(partOf(found).orElse(new Part.Words(found.group())));
    }
    parts.add(new Part.Words(sentence.substring(end)));
    return new Message(parts);
  }

  private static Optional<Part> partOf(Matcher found) {
    if (found.group("option") != null) {
      return Optional.ofNullable(OPTIONS.get(found.group("option")))
          .map(option -> valueIn(found).<Part>map(option::setTo).orElse(option));
    }
    return found.group("time") != null
        ? timeOf(found.group("time"))
        : Optional.ofNullable(WAYS_OUT.get(found.group()));
  }

  private static Optional<String> valueIn(Matcher found) {
    return Optional.ofNullable(found.group("shellQuoted"))
        .map(typed -> typed.replace("'\\''", "'"))
        .or(() -> Optional.ofNullable(found.group("column")))
        .or(() -> Optional.ofNullable(found.group("choice")));
  }

  private static Optional<Part> timeOf(String text) {
    try {
      return Optional.of(new Part.ExactTime(OffsetDateTime.parse(text)));
    } catch (DateTimeException onlyLooksLikeOne) {
      return Optional.empty();
    }
  }
}

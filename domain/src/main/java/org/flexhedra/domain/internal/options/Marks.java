package org.flexhedra.domain.internal.options;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Lets code write an error as an ordinary string, such as {@code "Raise " + Option.MAX_PERIODS},
 * and still find out later which piece of it was the option. The command line can then show that
 * piece as a flag, and a web page as the name of a field.
 *
 * <p>In the string, each typed part of a {@link Message} stands between two <em>marks</em>, special
 * character sequences, as a tag and its fields. Marked text must not be stored or sent, because
 * each process has a mark of its own.
 */
final class Marks {
  // Unicode keeps U+FDD0 to U+FDEF for a program's own use. An id or a cell may have them even so,
  // but not this random sequence, so users' text is never taken for a part.
  private static final String MARK =
      "\uFDD0"
          + new Random()
              .ints(10, 0xFDD1, 0xFDF0)
              .mapToObj(Character::toString)
              .collect(Collectors.joining());
  private static final Pattern PART =
      Pattern.compile(MARK + "([a-z]+) (.*?)" + MARK, Pattern.DOTALL);

  private Marks() {}

  /** The marked form of a part. Only its last field may have spaces. */
  static String around(String tag, Object... fields) {
    return Stream.of(fields)
        .map(String::valueOf)
        .collect(Collectors.joining(" ", MARK + tag + " ", MARK));
  }

  static List<Part> partsOf(String marked) {
    List<Part> parts = new ArrayList<>();
    int end = 0;
    for (Matcher found = PART.matcher(marked); found.find(); end = found.end()) {
      addWords(parts, marked.substring(end, found.start()));
      parts.add(partOf(found.group(1), found.group(2)));
    }
    addWords(parts, marked.substring(end));
    return parts;
  }

  private static void addWords(List<Part> parts, String text) {
    if (!text.isEmpty()) {
      parts.add(new Part.Words(text));
    }
  }

  private static Part partOf(String tag, String text) {
    String[] fields = text.split(" ", tag.equals("quoted") ? 2 : 3);
    return switch (tag) {
      case "option" -> Option.withKey(text).orElseThrow();
      case "setting" ->
          new Part.Setting(
              Option.withKey(fields[0]).orElseThrow(), fields[2], Boolean.parseBoolean(fields[1]));
      case "exact" -> new Part.ExactTime(OffsetDateTime.parse(text));
      case "local" ->
          new Part.LocalTimes(
              Stream.of(fields[0].split(","))
                  .filter(time -> !time.isEmpty())
                  .map(Instant::parse)
                  .toList(),
              ZoneId.of(fields[1]),
              fields[2]);
      case "quantity" -> new Part.Quantity(Double.parseDouble(fields[0]), fields[1], fields[2]);
      case "quoted" -> new Part.Quoted(fields[1], Boolean.parseBoolean(fields[0]));
      case "place" -> new Part.Place(text);
      case "way" -> Part.WayOut.valueOf(text);
      default -> throw new IllegalArgumentException("No part has the tag " + tag + ".");
    };
  }
}

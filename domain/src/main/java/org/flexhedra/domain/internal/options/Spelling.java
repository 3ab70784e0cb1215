package org.flexhedra.domain.internal.options;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * How a shell writes the name of an option. A message mentions options between marks. A use case
 * spells the texts that it returns as its request says, and whoever catches an error spells that.
 */
@FunctionalInterface
public interface Spelling {
  /** Unicode keeps this character for a program's own use, so users' text does not have it. */
  String MARK = "\uFDD0";

  /** As on the command line. The Java API's messages have it too. */
  Spelling FLAGS = option -> "--" + option.key().replace('_', '-');

  /** As in a request to the service. */
  Spelling FIELDS =
      option ->
          "`"
              + option
                  .series()
                  .filter(series -> series.type() == Option.Type.SERIES)
                  .map(series -> series.key() + (option == series.time() ? ".time" : ".column"))
                  .orElse(option.key())
              + "`";

  /** Keeps the marks, for a text that is stored and spelt later. */
  Spelling MARKED =
      new Spelling() {
        @Override
        public String of(Option option) {
          return option.toString();
        }

        @Override
        public String spell(String text) {
          return text;
        }
      };

  String of(Option option);

  /** A text with each option that it mentions spelt out. */
  default String spell(String text) {
    return !text.contains(MARK)
        ? text
        : Arrays.stream(text.split(MARK, -1))
            .map(part -> spelt(text, part))
            .collect(Collectors.joining());
  }

  default List<String> spell(List<String> texts) {
    return texts.stream().map(this::spell).toList();
  }

  /** The options that a text mentions, in its order. */
  static List<Option> mentionedIn(String text) {
    return Arrays.stream(text.split(MARK, -1))
        .filter(part -> text.contains(MARK + part + MARK))
        .flatMap(part -> Option.withKey(part).stream())
        .distinct()
        .toList();
  }

  private String spelt(String text, String part) {
    return Option.withKey(part)
        .filter(option -> text.contains(option.toString()))
        .map(this::of)
        .orElse(part);
  }
}

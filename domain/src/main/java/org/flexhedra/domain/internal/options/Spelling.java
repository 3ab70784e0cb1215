package org.flexhedra.domain.internal.options;

import java.util.List;
import java.util.stream.Collectors;

/**
 * How one front end, such as the command line or the HTTP API, words the {@link Message} of an
 * error or a warning. Above all it names the options, so the same message has {@code --max-power}
 * in one and {@code max_power} in the other. A use case words the texts that it returns with the
 * spelling of its request, and whoever catches an error words that error.
 */
@FunctionalInterface
public interface Spelling {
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

  /** Keeps the marks, so that {@link Message#of} gives the caller the message again. */
  Spelling MARKED =
      new Spelling() {
        @Override
        public String of(Option option) {
          return option.toString();
        }

        @Override
        public String spell(Message message) {
          return message.toString();
        }
      };

  /** The name of an option. */
  String of(Option option);

  /** The message in this shell's words. */
  default String spell(Message message) {
    return message.parts().stream()
        .map(part -> part.usualWords(this))
        .collect(Collectors.joining());
  }

  /** The same for a message in its marked form. */
  default String spell(String marked) {
    return spell(Message.of(marked));
  }

  default List<String> spell(List<String> marked) {
    return marked.stream().map(this::spell).toList();
  }

  /** The sentences of some warnings. */
  default List<String> sentences(List<Warning> warnings) {
    return warnings.stream().map(warning -> spell(warning.message())).toList();
  }
}

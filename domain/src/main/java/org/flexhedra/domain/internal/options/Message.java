package org.flexhedra.domain.internal.options;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The text of an error or a warning, as a list of typed parts such as options, times and
 * quantities. Each front end words the parts its own way with a {@link Spelling}, so the command
 * line can write {@code --limit} where a web page writes "Limit". Code that must know what a
 * message is about asks for its parts, and never reads its words.
 */
public record Message(List<Part> parts) {
  public Message {
    parts = List.copyOf(parts);
  }

  /** The message that words, parts and other messages make when they are joined with {@code +}. */
  public static Message of(String marked) {
    return new Message(Marks.partsOf(marked));
  }

  /** The parts of one type, in their order and each once. */
  public <T extends Part> List<T> all(Class<T> type) {
    return parts.stream().filter(type::isInstance).map(type::cast).distinct().toList();
  }

  /** The options that the message names, with or without a value, in their order and each once. */
  public List<Option> options() {
    return parts.stream()
        .map(part -> part instanceof Part.Setting setting ? setting.option() : part)
        .flatMap(part -> part instanceof Option option ? Stream.of(option) : Stream.empty())
        .distinct()
        .toList();
  }

  /** The message with each part replaced. */
  public Message map(UnaryOperator<Part> replacement) {
    return new Message(parts.stream().map(replacement).toList());
  }

  /** The message without a first part that only says where, as in "limit: ...". */
  public Message withoutLabel() {
    if (parts.size() < 2
        || !(parts.get(0) instanceof Option || parts.get(0) instanceof Part.Place)
        || !(parts.get(1) instanceof Part.Words next && next.text().startsWith(": "))) {
      return this;
    }
    return of(new Message(parts.subList(1, parts.size())).toString().substring(": ".length()));
  }

  /** The marked form, to be joined into a longer message. */
  @Override
  public String toString() {
    return parts.stream().map(Part::toString).collect(Collectors.joining());
  }
}

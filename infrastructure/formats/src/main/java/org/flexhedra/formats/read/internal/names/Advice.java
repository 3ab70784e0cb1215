package org.flexhedra.formats.read.internal.names;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Message;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Part;

/**
 * An option with a value, which a refusal or a warning advises for reading a file.
 *
 * @param option the option
 * @param value its value, without a shell's quotes
 */
public record Advice(Option option, String value) {
  private static final int LONGEST_VALUE = 500;

  /** The advice in a message, in its order. A value such as NAME, left to the user, is none. */
  public static List<Advice> in(Message message) {
    return message.parts().stream().flatMap(part -> of(part).stream()).distinct().toList();
  }

  /** A message in which each value that is advised for an option is changed. */
  public static Message changed(Message message, Option option, UnaryOperator<String> change) {
    return message.map(
        part ->
            of(part)
                .filter(advice -> advice.option == option)
                .<Part>map(advice -> new Advice(option, change.apply(advice.value)).asPart())
                .orElse(part));
  }

  /** The same for a refusal. */
  public static InvalidInputException changed(
      InvalidInputException refusal, Option option, UnaryOperator<String> change) {
    return reworded(refusal, changed(refusal.message(), option, change));
  }

  static InvalidInputException reworded(InvalidInputException refusal, Message message) {
    return message.equals(refusal.message())
        ? refusal
        : new InvalidInputException(refusal.kind(), message.toString());
  }

  /**
   * What a message asks the user to set, with or without a value, each as {@link #matter} has it.
   */
  static List<String> mattersIn(Message message) {
    return Stream.concat(
            message.options().stream()
                .filter(option -> option != Option.COLUMN)
                .map(option -> new Advice(option, "")),
            message.all(Part.Setting.class).stream()
                .filter(Part.Setting::isAdvice)
                .map(setting -> new Advice(setting.option(), setting.value())))
        .map(Advice::matter)
        .toList();
  }

  /** The option, and with it the field if it chooses a log's column. */
  String matter() {
    return option.key() + " " + field();
  }

  /** The same option, with the value left to the user. */
  Advice blank() {
    return new Advice(
        option,
        option == Option.COLUMN
            ? field() + "NAME"
            : option.placeholder().contains("UNIT")
                ? "NAME:UNIT"
                : option.placeholder().replaceFirst(".*COLUMN.*", "COLUMN"));
  }

  /** The advice as a part of a message. The value comes from a file, so it is made harmless. */
  public Part.Setting asPart() {
    return option.setTo(UserText.shown(value, LONGEST_VALUE));
  }

  /** The marked form, to be joined into a message. */
  @Override
  public String toString() {
    return asPart().toString();
  }

  private String field() {
    return option == Option.COLUMN ? value.substring(0, value.indexOf('=') + 1) : "";
  }

  private static Optional<Advice> of(Part part) {
    return part instanceof Part.Setting setting && setting.isAdvice() && !setting.isPlaceholder()
        ? Optional.of(new Advice(setting.option(), setting.value()))
        : Optional.empty();
  }
}

package org.flexhedra.formats.internal.options;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Part;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.Reading;

/** A file inside a request. What it says of its own reading wins over the request's. */
public final class EnclosedFile {
  private final String name;
  private final String place;
  private final Map<String, Object> fields;

  /** {@code more} are the fields that this kind of file may have beside those of every kind. */
  EnclosedFile(String place, Object value, String... more) {
    this.place = place;
    fields = JsonTree.object(value, place);
    OptionValues.requireOnly(
        fields.keySet(),
        Stream.of(
                Stream.of("text", "base64", "name"),
                Stream.of(more),
                PlanOptions.OF_AN_ENCLOSED_FILE.stream().map(Option::key))
            .flatMap(names -> names)
            .toList(),
        place + ".");
    name = text("name").orElse("");
  }

  /** The file that a value in an accepted request encloses, if it encloses one. */
  public static Optional<EnclosedFile> in(String place, Object value) {
    return value instanceof Map<?, ?> fields
            && (fields.get("text") instanceof String || fields.get("base64") instanceof String)
        ? Optional.of(
            new EnclosedFile(
                place, value, fields.keySet().stream().map(String::valueOf).toArray(String[]::new)))
        : Optional.empty();
  }

  /** What its sender calls it, or an empty text. */
  public String name() {
    return name;
  }

  Optional<String> text(String field) {
    return Optional.ofNullable(fields.get(field))
        .map(value -> OptionValues.text(value, place + "." + field));
  }

  <T> T read(OptionValues request, BiFunction<Input, OptionValues, T> reader) {
    OptionValues reading = request;
    for (Option own : PlanOptions.OF_AN_ENCLOSED_FILE) {
      reading = fields.containsKey(own.key()) ? reading.with(own, fields.get(own.key())) : reading;
    }
    try (Input input = Input.ofBytes(new Part.Place(place).toString(), bytes())) {
      return reader.apply(input, reading);
    }
  }

  public byte[] bytes() {
    if (fields.get("text") instanceof String text) {
      return text.getBytes(StandardCharsets.UTF_8);
    }
    try {
      if (fields.get("base64") instanceof String text) {
        return Base64.getDecoder().decode(text);
      }
    } catch (IllegalArgumentException wrong) {
      throw new InvalidInputException(
          place + ".base64 cannot be decoded. Give the file's bytes in Base64.", wrong);
    }
    throw new InvalidInputException(place + ".text is missing. Give the file's text, or base64.");
  }

  /** How an option's file was read, under the name that its sender gave it, if any. */
  static Reading named(Object value, Reading reading) {
    return in(reading.source(), value)
        .filter(file -> !file.name.isBlank())
        .map(
            file ->
                new Reading(
                    UserText.shown(file.name, 200), reading.description(), reading.warnings()))
        .orElse(reading);
  }

  /** Reads an option's file, which a command line names and a request encloses. */
  static <T> T orLocal(
      Option option,
      Object value,
      OptionValues values,
      RunInputs inputs,
      BiFunction<Input, OptionValues, T> reader) {
    return value instanceof OptionValues.LocalFile local
        ? inputs.read(local.name(), input -> reader.apply(input, values))
        : new EnclosedFile(option.key(), value).read(values, reader);
  }
}

package org.flexhedra.formats.internal.options;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.DatedSeries;
import org.flexhedra.domain.time.Series;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.SeriesFile;
import org.flexhedra.formats.read.SeriesKind;
import org.flexhedra.formats.read.SeriesOptions;
import org.flexhedra.formats.read.SeriesReader;
import org.flexhedra.formats.read.TimeText;

/**
 * Reads the value of an option that is a series: a number, a list of times and values, or a file.
 */
final class SeriesValues {

  private final OptionValues values;
  private final RunInputs inputs;

  SeriesValues(OptionValues values, RunInputs inputs) {
    this.values = values;
    this.inputs = inputs;
  }

  Optional<Series> read(Option option, SeriesKind kind) {
    Object value = values.raw(option).orElse(null);
    if (value instanceof OptionValues.LocalFile file) {
      return Optional.of(
          told(
              kind,
              inputs.read(
                  file.name(), input -> read(input, kind, values, values.text(option.column())))));
    }
    if (value instanceof Map) {
      return Optional.of(told(kind, enclosed(option, kind, JsonTree.object(value, option.key()))));
    }
    if (values.has(option.column())) {
      throw new InvalidInputException(
          option.column() + " names a column of no file. Add " + option + " FILE.");
    }
    return value instanceof List<?> rows
        ? Optional.of(listed(option.key(), rows))
        : values.number(option).map(Series::constant);
  }

  private Series told(SeriesKind kind, SeriesFile file) {
    inputs.tell(file.reading());
    file.currency().filter(code -> kind == SeriesKind.PRICES).ifPresent(inputs.notes()::currency);
    return file.series();
  }

  private SeriesFile read(
      Input input, SeriesKind kind, OptionValues reading, Optional<String> column) {
    return SeriesReader.read(
        input,
        ReadingOptions.ofFile(SeriesOptions.builder(kind), reading, inputs)
            .column(column.orElse(null))
            .build());
  }

  /** A file inside a request. What it says of its own reading wins over the request's. */
  private SeriesFile enclosed(Option option, SeriesKind kind, Map<String, Object> file) {
    JsonTree.requireOnly(
        file.keySet(),
        Stream.concat(
                Stream.of("text", "base64", "column"),
                PlanOptions.OF_AN_ENCLOSED_FILE.stream().map(Option::key))
            .toList(),
        option.key() + ".");
    OptionValues reading = values;
    for (Option own : PlanOptions.OF_AN_ENCLOSED_FILE) {
      reading = file.containsKey(own.key()) ? reading.with(own, file.get(own.key())) : reading;
    }
    try (Input input = Input.ofBytes(option.key(), bytesOf(option.key(), file))) {
      return read(
          input,
          kind,
          reading,
          Optional.ofNullable(file.get("column"))
              .map(name -> OptionValues.text(name, option.column().toString()))
              .or(() -> values.text(option.column())));
    }
  }

  private static byte[] bytesOf(String place, Map<String, Object> file) {
    if (file.get("text") instanceof String text) {
      return text.getBytes(StandardCharsets.UTF_8);
    }
    try {
      if (file.get("base64") instanceof String text) {
        return Base64.getDecoder().decode(text);
      }
    } catch (IllegalArgumentException wrong) {
      throw new InvalidInputException(
          place + ".base64 cannot be decoded. Give the file's bytes in Base64.", wrong);
    }
    throw new InvalidInputException(place + ".text is missing. Give the file's text, or base64.");
  }

  private Series listed(String name, List<?> rows) {
    DatedSeries.Builder series = DatedSeries.builder(name);
    for (int index = 0; index < rows.size(); index++) {
      String place = name + "[" + index + "]";
      Map<String, Object> row = JsonTree.object(rows.get(index), place);
      JsonTree.requireOnly(row.keySet(), List.of("time", "value"), place + ".");
      series.add(
          TimeText.parse(
              OptionValues.text(row.getOrDefault("time", ""), place + ".time"),
              inputs.zone(),
              place + ".time"),
          OptionValues.number(row.getOrDefault("value", ""), place + ".value"));
    }
    return series.build();
  }
}

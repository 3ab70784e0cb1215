package org.flexhedra.formats.internal.options;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
    Optional<Object> value = values.raw(option);
    if (values.has(option.column()) && value.filter(SeriesValues::isFile).isEmpty()) {
      throw noFile(option);
    }
    return value.map(
        own -> read(option.key(), option.toString(), own, kind, values.text(option.column())));
  }

  /**
   * A series for each name. A column holds for the name before its equals sign, or else for all.
   */
  Map<String, Series> readNamed(Option option, SeriesKind kind) {
    Map<String, Object> given =
        values
            .raw(option)
            .map(
                value ->
                    value instanceof Map
                        ? JsonTree.object(value, option.key())
                        : OptionValues.pairs(option, values.texts(option), text -> text))
            .orElse(Map.of());
    List<String> columns = values.texts(option.column());
    if (!columns.isEmpty() && given.values().stream().noneMatch(SeriesValues::isFile)) {
      throw noFile(option);
    }
    Optional<String> forAll =
        columns.stream()
            .filter(
                column -> given.keySet().stream().noneMatch(name -> column.startsWith(name + "=")))
            .findFirst();
    Map<String, Series> series = new LinkedHashMap<>();
    given.forEach(
        (name, value) ->
            series.put(
                name,
                read(
                    option.key() + "." + name,
                    option + " " + name,
                    value,
                    kind,
                    columns.stream()
                        .filter(column -> column.startsWith(name + "="))
                        .map(column -> column.substring(name.length() + 1))
                        .findFirst()
                        .or(() -> forAll))));
    return series;
  }

  private static boolean isFile(Object value) {
    return value instanceof OptionValues.LocalFile || value instanceof Map;
  }

  private static InvalidInputException noFile(Option option) {
    return new InvalidInputException(
        option.column() + " names a column of no file. Add " + option + " FILE.");
  }

  /**
   * {@code place} is where it stands in a request, and {@code mention} is how a refusal names it.
   */
  private Series read(
      String place, String mention, Object value, SeriesKind kind, Optional<String> column) {
    if (value instanceof OptionValues.LocalFile file) {
      return told(kind, inputs.read(file.name(), input -> read(input, kind, values, column)));
    }
    if (value instanceof Map) {
      EnclosedFile file = new EnclosedFile(place, value, "column");
      return told(
          kind,
          file.read(
              values,
              (input, reading) ->
                  read(input, kind, reading, file.text("column").or(() -> column))));
    }
    if (value instanceof List<?> rows) {
      return listed(place, rows);
    }
    double number = OptionValues.number(value, mention);
    if (number < 0
        && (kind == SeriesKind.GENERATION
            || kind == SeriesKind.CIRCUIT_LIMIT
            || kind == SeriesKind.EXPORT_LIMIT)) {
      throw new InvalidInputException(
          mention + ": " + value + " is negative. Give the kW as a number from 0 up.");
    }
    return Series.constant(number);
  }

  private Series told(SeriesKind kind, SeriesFile file) {
    inputs.tell(file.reading());
    file.currency().filter(code -> kind == SeriesKind.PRICES).ifPresent(inputs.notes()::currency);
    Optional<String> paid = inputs.notes().currency();
    if (kind == SeriesKind.EXPORT_PRICE
        && paid.isPresent()
        && file.currency().isPresent()
        && !paid.equals(file.currency())) {
      throw new InvalidInputException(
          Option.EXPORT_PRICE
              + " is in "
              + file.currency().get()
              + ", but the prices are in "
              + paid.get()
              + ". Convert one of them.");
    }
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

package org.flexhedra.formats.internal.options;

import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.flexhedra.application.internal.options.OptionValues;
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
import org.flexhedra.formats.read.internal.names.Advice;

/**
 * Reads the value of an option that is a series: a number, a list of times and values, or a file.
 */
final class SeriesValues {

  private static final Set<SeriesKind> BESIDE_THE_PRICES =
      EnumSet.of(
          SeriesKind.EXPORT_PRICE,
          SeriesKind.BUY_PRICE,
          SeriesKind.SELL_PRICE,
          SeriesKind.RESERVE_PRICE);

  private final OptionValues values;
  private final RunInputs inputs;

  /** What the user says of the columns of one file. */
  private record Columns(Optional<String> values, Optional<String> times) {}

  SeriesValues(OptionValues values, RunInputs inputs) {
    this.values = values;
    this.inputs = inputs;
  }

  Optional<Series> read(Option option, SeriesKind kind) {
    Optional<Object> value = values.raw(option);
    value.ifPresent(own -> OptionValues.requireNoCurrent(option, own));
    requireFile(option, value.filter(SeriesValues::isFile).isPresent());
    Columns columns = new Columns(values.text(option.column()), values.text(option.time()));
    return value.map(own -> read(option.key(), option.toString(), own, kind, columns));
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
    requireFile(option, given.values().stream().anyMatch(SeriesValues::isFile));
    given.values().forEach(own -> OptionValues.requireNoCurrent(option, own));
    Map<String, Series> series = new LinkedHashMap<>();
    given.forEach(
        (name, value) -> series.put(name, readOneOf(option, kind, name, value, given.keySet())));
    return series;
  }

  private Series readOneOf(
      Option option, SeriesKind kind, String name, Object value, Set<String> names) {
    Columns columns =
        new Columns(textFor(option.column(), name, names), textFor(option.time(), name, names));
    try {
      return read(option.key() + "." + name, option + " " + name, value, kind, columns);
    } catch (InvalidInputException refusal) {
      // The advice was tried on this file only, so it must not hold for the others.
      boolean isAlone =
          names.size() == 1
              && values.texts(option.column()).stream()
                  .noneMatch(text -> text.startsWith(name + "="));
      throw isAlone
          ? refusal
          : Advice.changed(refusal, option.column(), column -> name + "=" + column);
    }
  }

  private Optional<String> textFor(Option option, String name, Set<String> names) {
    List<String> texts = values.texts(option);
    return texts.stream()
        .filter(text -> text.startsWith(name + "="))
        .map(text -> text.substring(name.length() + 1))
        .findFirst()
        .or(
            () ->
                texts.stream()
                    .filter(text -> names.stream().noneMatch(any -> text.startsWith(any + "=")))
                    .findFirst());
  }

  private static boolean isFile(Object value) {
    return value instanceof OptionValues.LocalFile || value instanceof Map;
  }

  private void requireFile(Option option, boolean hasFile) {
    for (Option column : List.of(option.column(), option.time())) {
      if (!hasFile && !values.texts(column).isEmpty()) {
        throw new InvalidInputException(
            column + " names a column of no file. Add " + option.setTo("FILE") + ".");
      }
    }
  }

  /**
   * {@code place} is where it stands in a request, and {@code mention} is how a refusal names it.
   */
  private Series read(
      String place, String mention, Object value, SeriesKind kind, Columns columns) {
    if (value instanceof OptionValues.LocalFile file) {
      return told(
          kind, value, inputs.read(file.name(), input -> read(input, kind, values, columns)));
    }
    if (value instanceof Map) {
      EnclosedFile file = new EnclosedFile(place, value, "column", "time");
      Columns own =
          new Columns(
              file.text("column").or(columns::values), file.text("time").or(columns::times));
      return told(
          kind, value, file.read(values, (input, reading) -> read(input, kind, reading, own)));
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

  private Series told(SeriesKind kind, Object value, SeriesFile file) {
    inputs.tell(EnclosedFile.named(value, file.reading()));
    file.currency().filter(code -> kind == SeriesKind.PRICES).ifPresent(inputs.notes()::currency);
    Optional<String> paid = inputs.notes().currency();
    if (BESIDE_THE_PRICES.contains(kind)
        && paid.isPresent()
        && file.currency().isPresent()
        && !paid.equals(file.currency())) {
      throw new InvalidInputException(
          Option.valueOf(kind.name())
              + " is in "
              + file.currency().get()
              + ", but the prices are in "
              + paid.get()
              + ". Convert one of them.");
    }
    return file.series();
  }

  private SeriesFile read(Input input, SeriesKind kind, OptionValues reading, Columns columns) {
    return SeriesReader.read(
        input,
        ReadingOptions.ofFile(SeriesOptions.builder(kind), reading, inputs)
            .column(columns.values.orElse(null))
            .time(columns.times.orElse(null))
            .build());
  }

  private Series listed(String name, List<?> rows) {
    DatedSeries.Builder series = DatedSeries.builder(name);
    for (int index = 0; index < rows.size(); index++) {
      String place = name + "[" + index + "]";
      Map<String, Object> row = JsonTree.object(rows.get(index), place);
      OptionValues.requireOnly(row.keySet(), List.of("time", "value"), place + ".");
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

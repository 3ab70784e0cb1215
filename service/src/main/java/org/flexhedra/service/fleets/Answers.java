package org.flexhedra.service.fleets;

import java.time.ZoneOffset;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.options.ReadingOptions;
import org.flexhedra.formats.internal.options.RunInputs;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.LogLayout;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.sessions.Field;
import org.flexhedra.service.accounts.Secrets;

/**
 * What a user said about a log, so that the next export from the same system is read alike. It is
 * stored under these names.
 *
 * @param header a hash of the log's column names
 * @param columns the choices of columns, as {@code FIELD=NAME[:UNIT]}
 * @param options the other options of the reading by their keys, apart from the zone
 */
public record Answers(String header, List<String> columns, Map<String, String> options) {
  static final Answers NONE = new Answers("", List.of(), Map.of());

  /** The answers among the options with which a log was read. */
  static Answers of(Input log, OptionValues given) {
    Map<String, String> others = new TreeMap<>();
    ReadingOptions.OF_A_LOG.stream()
        .filter(option -> option != Option.ZONE && option != Option.COLUMN)
        .forEach(option -> given.text(option).ifPresent(text -> others.put(option.key(), text)));
    List<String> columns = given.texts(Option.COLUMN);
    return columns.isEmpty() && others.isEmpty()
        ? NONE
        : new Answers(hashOf(columnsOf(log, given)), columns, others);
  }

  OptionValues asOptions() {
    return OptionValues.of(options, ReadingOptions.OF_A_LOG).with(Option.COLUMN, columns);
  }

  /** These answers, with a column chosen for the circuits. */
  Answers withCircuitsIn(String column) {
    return new Answers(
        header,
        Stream.concat(
                columns.stream().filter(choice -> circuitIn(List.of(choice)).isEmpty()),
                Stream.of(Field.CIRCUIT.option() + "=" + column))
            .toList(),
        options);
  }

  /**
   * The answers that hold for another log. A unit or a decimal mark could misread a file from
   * elsewhere, so they all hold only if it has the same columns. The circuits' column holds
   * wherever it is found.
   */
  OptionValues forAnother(Input log) {
    List<String> names = equals(NONE) ? List.of() : columnsOf(log, asOptions());
    return isOfALogWith(names)
        ? asOptions()
        : NONE.asOptions().with(Option.COLUMN, circuitAmong(names));
  }

  /**
   * A program's options for another log, with the choices of columns that hold for that log by the
   * same rule. Where the program chooses columns itself, only the circuits' is added.
   */
  OptionValues addedTo(OptionValues given, Input log) {
    List<String> own = given.texts(Option.COLUMN);
    if (columns.isEmpty() || circuitIn(own).isPresent()) {
      return given;
    }
    List<String> names = columnsOf(log, given.with(Option.COLUMN, own.isEmpty() ? columns : own));
    return given.with(
        Option.COLUMN,
        own.isEmpty() && isOfALogWith(names)
            ? columns
            : Stream.concat(own.stream(), circuitAmong(names).stream()).toList());
  }

  private boolean isOfALogWith(List<String> names) {
    return !names.isEmpty() && hashOf(names).equals(header);
  }

  /** The choice of the circuits' column, if one of these columns has that very name. */
  private List<String> circuitAmong(List<String> names) {
    return circuitIn(columns)
        .map(Choice::name)
        .filter(names::contains)
        .map(name -> Field.CIRCUIT.option() + "=" + name)
        .stream()
        .toList();
  }

  private static Optional<Choice> circuitIn(List<String> columns) {
    Map<Field, Choice> choices = new EnumMap<>(Field.class);
    columns.forEach(choice -> Field.choose(choice, choices));
    return Optional.ofNullable(choices.get(Field.CIRCUIT));
  }

  private static List<String> columnsOf(Input log, OptionValues options) {
    return LogLayout.of(
            log, ReadingOptions.ofLog(options, RunInputs.ofRequest(ZoneOffset.UTC)).build())
        .columns();
  }

  private static String hashOf(List<String> names) {
    return Secrets.hash(String.join("\n", names));
  }
}

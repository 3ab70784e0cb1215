package org.flexhedra.service.fleets;

import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.service.accounts.Secrets;

/**
 * The choices that a user made about how to read an uploaded file of charging sessions (a log),
 * such as which column holds the energy, and in what unit. The fleet remembers them, so that the
 * next export from the same system is read alike without asking again. It is stored as JSON, so its
 * fields must keep their names.
 *
 * @param header a hash of the log's column names
 * @param columns the choices of columns, as {@code FIELD=NAME[:UNIT]}
 * @param options the other options of the reading by their keys, apart from the zone
 */
public record Answers(String header, List<String> columns, Map<String, String> options) {
  static final Answers NONE = new Answers("", List.of(), Map.of());

  /** The answers among the options with which a log was read. */
  static Answers of(LogFile log, OptionValues given, FleetDocuments documents) {
    Map<String, String> others = new TreeMap<>();
    documents.logOptions().stream()
        .filter(option -> option != Option.ZONE && option != Option.COLUMN)
        .forEach(option -> given.text(option).ifPresent(text -> others.put(option.key(), text)));
    List<String> columns = given.texts(Option.COLUMN);
    return columns.isEmpty() && others.isEmpty()
        ? NONE
        : new Answers(hashOf(columnsOf(log, given)), columns, others);
  }

  OptionValues asOptions() {
    return OptionValues.of(options, List.of(Option.values())).with(Option.COLUMN, columns);
  }

  /** These answers, with a column chosen for the circuits. */
  Answers withCircuitsIn(String column, FleetDocuments documents) {
    return new Answers(
        header,
        Stream.concat(
                columns.stream()
                    .filter(choice -> documents.circuitColumn(List.of(choice)).isEmpty()),
                Stream.of(documents.circuitChoice(column)))
            .toList(),
        options);
  }

  /**
   * The answers that hold for another log. A unit or a decimal mark could misread a file from
   * elsewhere, so they all hold only if it has the same columns. The circuits' column holds
   * wherever it is found.
   */
  OptionValues forAnother(LogFile log, FleetDocuments documents) {
    List<String> names = equals(NONE) ? List.of() : columnsOf(log, asOptions());
    return isOfALogWith(names)
        ? asOptions()
        : NONE.asOptions().with(Option.COLUMN, circuitAmong(names, documents));
  }

  /**
   * The options that an API client gave for another log, with the earlier choices of columns that
   * hold by the rule of {@link #forAnother}. If the client chooses columns itself, only the
   * circuits' column is added.
   */
  OptionValues addedTo(OptionValues given, LogFile log, FleetDocuments documents) {
    List<String> own = given.texts(Option.COLUMN);
    if (columns.isEmpty() || documents.circuitColumn(own).isPresent()) {
      return given;
    }
    List<String> names = columnsOf(log, given.with(Option.COLUMN, own.isEmpty() ? columns : own));
    return given.with(
        Option.COLUMN,
        own.isEmpty() && isOfALogWith(names)
            ? columns
            : Stream.concat(own.stream(), circuitAmong(names, documents).stream()).toList());
  }

  private boolean isOfALogWith(List<String> names) {
    return !names.isEmpty() && hashOf(names).equals(header);
  }

  /** The choice of the circuits' column, if one of these columns has that very name. */
  private List<String> circuitAmong(List<String> names, FleetDocuments documents) {
    return documents
        .circuitColumn(columns)
        .filter(names::contains)
        .map(documents::circuitChoice)
        .stream()
        .toList();
  }

  private static List<String> columnsOf(LogFile log, OptionValues options) {
    return log.layout(options, ZoneOffset.UTC).columns();
  }

  private static String hashOf(List<String> names) {
    return Secrets.hash(String.join("\n", names));
  }
}

package org.flexhedra.web.pages.chargers;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Message;
import org.flexhedra.formats.internal.FormulaGuard;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.NamedRows;
import org.flexhedra.formats.write.Csv;
import org.flexhedra.service.stations.StationSettings;
import org.flexhedra.service.stations.Stations;
import org.flexhedra.web.pages.OptionWords;

/**
 * The chargers in a table that was pasted or uploaded. They may be added only if there is no error.
 */
record ChargerTable(List<Stations.Entry> entries, List<String> errors, List<String> warnings) {
  static final List<String> COLUMNS =
      Stream.concat(Stream.of(ChargerForm.ID), StationSettings.FIELDS.stream()).toList();

  static ChargerTable read(Input input) {
    NamedRows rows = NamedRows.read(input, COLUMNS, Stations.MOST_AT_ONCE);
    List<Stations.Entry> entries = new ArrayList<>();
    List<String> errors = new ArrayList<>();
    for (NamedRows.Line line : rows.lines()) {
      String place = "Line " + line.number() + ", column ";
      try {
        entries.add(
            new Stations.Entry(
                line.cells().getOrDefault(ChargerForm.ID, ""),
                ChargerForm.settingsIn(line.cells(), place),
                place));
      } catch (InvalidInputException wrong) {
        errors.add(OptionWords.of(wrong));
      }
    }
    return new ChargerTable(
        entries,
        errors,
        rows.warnings().stream().map(warning -> OptionWords.of(Message.of(warning))).toList());
  }

  /**
   * A link that holds the new chargers' addresses and passwords as CSV, as the service keeps no
   * password to send later.
   */
  static String linkToPasswords(List<ChargerRow> added) {
    ByteArrayOutputStream csv = new ByteArrayOutputStream();
    try {
      Csv.of(
              List.of(ChargerForm.ID, "url", "password"),
              rows ->
                  added.forEach(
                      charger ->
                          rows.writeRecord(
                              FormulaGuard.added(charger.id()),
                              charger.view().url(),
                              charger.view().password())))
          .writeTo(csv);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return "data:text/csv;charset=utf-8;base64,"
        + Base64.getEncoder().encodeToString(csv.toByteArray());
  }
}

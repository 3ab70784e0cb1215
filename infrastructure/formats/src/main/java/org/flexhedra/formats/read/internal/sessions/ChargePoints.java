package org.flexhedra.formats.read.internal.sessions;

import static org.flexhedra.formats.read.internal.sessions.Picker.NONE;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.fleet.Rotation;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.columns.Ranking;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Publisher.Habit;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/** The columns that say where a car is plugged in. They never cost a row. */
final class ChargePoints {
  /** What a column with a rotation is called, in a log and in a wiring. */
  static final List<String> ROTATIONS =
      List.of("rotation", "phaserotation", "connectorphaserotation");

  private final Table table;
  private final int connector;
  private final int transaction;
  private final int phases;
  private final int station;
  private final int circuit;
  private final int stationary;
  private final Set<Field> warned = EnumSet.noneOf(Field.class);
  private int rotation;
  private boolean hasReadRotation;
  private boolean needsAnotherPass;

  ChargePoints(Table table, Picker picker) {
    this.table = table;
    connector = find(picker, Field.CONNECTOR, ColumnMeaning.CONNECTOR);
    transaction = find(picker, Field.TRANSACTION, ColumnMeaning.TRANSACTION);
    phases = find(picker, Field.PHASES, ColumnMeaning.PHASES);
    station = findStation(picker);
    rotation =
        picker.chosen(Field.ROTATION) != NONE
            ? picker.chosen(Field.ROTATION)
            : table.columns(name -> ROTATIONS.contains(ColumnName.key(name.text()))).stream()
                .filter(
                    column ->
                        Stream.of(Field.values())
                            .noneMatch(other -> picker.chosen(other) == column))
                .findFirst()
                .orElse(NONE);
    // Only a plan's own planned.csv has it.
    stationary = table.names().indexOf(Detail.STATIONARY_BATTERY.column());
    circuit =
        picker.chosen(Field.CIRCUIT) != NONE
            ? picker.chosen(Field.CIRCUIT)
            : table
                .columns(name -> CircuitTable.NAMES.contains(ColumnName.key(name.text())))
                .stream()
                .findFirst()
                .orElse(NONE);
  }

  int circuitColumn() {
    return circuit;
  }

  int phasesColumn() {
    return phases;
  }

  int rotationColumn() {
    return rotation;
  }

  void addTo(Session.Builder session, Row row) {
    if (!Cells.isMissing(row.text(connector))) {
      int number = Cells.wholeNumber(row.text(connector));
      if (number >= 0) {
        session.connector(number);
      } else {
        warnOnce(Field.CONNECTOR, connector, row, "whole numbers");
      }
    }
    if (row.text(stationary).equals("1")) {
      session.detail(Detail.STATIONARY_BATTERY, 1);
    }
    if (!row.text(station).isEmpty()) {
      session.station(IdColumn.unguarded(table, row.text(station)));
    }
    if (!row.text(circuit).isEmpty()) {
      session.circuit(IdColumn.unguarded(table, row.text(circuit)));
    }
    if (!row.text(transaction).isEmpty()) {
      session.transaction(IdColumn.unguarded(table, row.text(transaction)));
    }
    if (statesRotation(row.text(rotation))) {
      Rotation.named(row.text(rotation))
          .ifPresentOrElse(
              stated -> {
                session.detail(Detail.ROTATION, stated);
                hasReadRotation = true;
              },
              () -> skipRotation(row));
    }
    if (!Cells.isMissing(row.text(phases))) {
      phasesIn(row.text(phases))
          .ifPresentOrElse(
              stated -> session.detail(Detail.PHASES, stated),
              () -> warnOnce(Field.PHASES, phases, row, Phases.CHOICES));
    }
  }

  /** Whether a cell is neither empty nor one of OCPP's words for no rotation. */
  static boolean statesRotation(String cell) {
    return !Cells.isMissing(cell)
        && !List.of("unknown", "notapplicable").contains(ColumnName.key(cell));
  }

  /**
   * A slip among true rotations must not cost the other sessions theirs. A single letter could be
   * anything.
   */
  private void skipRotation(Row row) {
    List<String> cells =
        table.sample(rotation).stream()
            .map(own -> own.text(rotation))
            .filter(ChargePoints::statesRotation)
            .toList();
    if (2
            * cells.stream()
                .filter(cell -> cell.length() > 1 && Rotation.named(cell).isPresent())
                .count()
        > cells.size()) {
      warnOnce(Field.ROTATION, rotation, row, "lines, such as L2L3L1 or L2");
    } else {
      leaveOutRotations(row);
    }
  }

  /** A bus depot calls its duties rotations, and one of those could pass for a line. */
  private void leaveOutRotations(Row row) {
    table.warn(
        "has values in %s that are no lines, first %s on line %d. That column is left out. For limits in amperes, give %s."
            .formatted(
                table.name(rotation),
                UserText.quote(row.text(rotation)),
                row.line(),
                Rotation.CHOICES));
    rotation = NONE;
    needsAnotherPass = hasReadRotation;
  }

  /**
   * Whether the pass that just ended gave sessions rotations from a column that is now left out.
   */
  boolean needsAnotherPass() {
    boolean needs = needsAnotherPass;
    needsAnotherPass = false;
    return needs;
  }

  String describe() {
    return describe(Field.STATION, station)
        + describe(Field.CONNECTOR, connector)
        + describe(Field.TRANSACTION, transaction)
        + describe(Field.PHASES, phases)
        + describe(Field.ROTATION, rotation)
        + describe(Field.CIRCUIT, circuit);
  }

  private String describe(Field field, int column) {
    return column == NONE ? "" : ", " + field.words() + " " + table.name(column);
  }

  /** The phases in a cell: a number from 1 to 3, or dc. */
  static Optional<Phases> phasesIn(String cell) {
    return Phases.named(cell).or(() -> Phases.ofAc(Cells.wholeNumber(cell)));
  }

  private void warnOnce(Field field, int column, Row row, String expected) {
    if (warned.add(field)) {
      table.warn(
          "has values in %s that are not %s, first %s on line %d. Those sessions are planned without."
              .formatted(
                  table.name(column), expected, UserText.quote(row.text(column)), row.line()));
    }
  }

  /** Whether a cell looks like a value of the connector or the phases. */
  private static boolean suits(Field field, String cell) {
    return Cells.wholeNumber(cell) >= 0 || (field == Field.PHASES && phasesIn(cell).isPresent());
  }

  private int find(Picker picker, Field field, ColumnMeaning concept) {
    int chosen = picker.chosen(field);
    if (chosen != NONE) {
      return chosen;
    }
    // OCPI counts connectors within an EVSE, and a database's key counts them across stations.
    if (field == Field.CONNECTOR && table.publisher().has(Habit.COUNTS_CONNECTORS_BY_EVSE)) {
      return NONE;
    }
    // "Connector" is as often a type of plug as a number.
    return table
        .columns(name -> name.has(concept) && name.hasOnly(concept, ColumnMeaning.ID))
        .stream()
        .filter(column -> field != Field.CONNECTOR || !table.name(column).hasWord("pk"))
        .filter(
            column ->
                field == Field.TRANSACTION
                    || table.sample(column).stream()
                        .anyMatch(row -> suits(field, row.text(column))))
        .findFirst()
        .orElse(NONE);
  }

  private int findStation(Picker picker) {
    int chosen = picker.chosen(Field.STATION);
    List<Integer> best =
        Ranking.best(
            table.columns(name -> stationRank(name) > 0),
            column -> stationRank(table.name(column)));
    return chosen == NONE && best.size() == 1 ? best.get(0) : chosen;
  }

  private int stationRank(ColumnName name) {
    if (table.publisher().has(Habit.COUNTS_CONNECTORS_BY_EVSE)) {
      return name.text().endsWith("evse_uid") ? 1 : 0;
    }
    if (table.publisher().has(Habit.NUMBERS_PARKING_SPACES)) {
      return 0;
    }
    List<String> others =
        name.wordsOtherThan(ColumnMeaning.STATION, ColumnMeaning.ID, ColumnMeaning.CHARGING);
    if (!name.has(ColumnMeaning.STATION)
        || name.hasWord("pk")
        || !(others.isEmpty() || others.equals(List.of("name")))) {
      return 0;
    }
    if (name.text().equals("station")) {
      return 4;
    }
    // An EVSE is a part of a station, so it stands in only where none is named.
    return name.hasWord("evse") ? 1 : name.has(ColumnMeaning.ID) ? 3 : 2;
  }
}

package org.flexhedra.formats.read.internal.sessions;

import static org.flexhedra.formats.read.internal.sessions.Picker.NONE;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.columns.DecimalMarks;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * Reads which vehicle a stay belongs to, and the trip that follows the stay. A log's vehicles count
 * only if it has trips, since many logs name a vehicle for some other purpose.
 */
final class VehicleColumns {
  // A row of units can say the kWh once more.
  private static final Pattern TRIP_NAME = Pattern.compile("trip([km]?wh){1,2}");

  private final Table table;
  private final Batteries batteries;
  private final int vehicle;
  private final int tripColumn;
  private final Map<String, Vehicle> vehicles = new LinkedHashMap<>();
  private @Nullable Measure trip;
  private String description = "";
  private boolean hasWarnedOfLoneTrip;
  private boolean hasWarnedOfSkipped;

  /** What all the rows of one vehicle say together. */
  private static final class Vehicle {
    final Batteries.Shared battery = new Batteries.Shared();
    int rowsWithSoc;
    boolean statesTrip;
    boolean hasRowThatNeedsAnother;

    boolean makesTrips() {
      return battery.hasSize() && (statesTrip || (hasRowThatNeedsAnother && rowsWithSoc > 0));
    }
  }

  VehicleColumns(Table table, Picker picker, Batteries batteries) {
    this.table = table;
    this.batteries = batteries;
    tripColumn =
        picker.chosen(Field.TRIP) != NONE
            ? picker.chosen(Field.TRIP)
            : picker.best(
                Field.TRIP,
                table.columns(name -> TRIP_NAME.matcher(ColumnName.key(name.text())).matches()),
                column -> 0);
    vehicle =
        picker.chosen(Field.VEHICLE) != NONE || tripColumn == NONE
            ? picker.chosen(Field.VEHICLE)
            : picker.best(
                Field.VEHICLE,
                table.columns(
                    name ->
                        name.has(ColumnMeaning.VEHICLE)
                            && name.hasOnly(ColumnMeaning.VEHICLE, ColumnMeaning.ID)),
                column ->
                    ColumnName.key(table.name(column).text()).equals(Field.VEHICLE.column())
                        ? 1
                        : 0);
    if (tripColumn == NONE) {
      if (vehicle != NONE) {
        table.warn(
            "has no trips, so %s plays no part. Give the kWh of the trip after each stay as trip_kwh, or name their column with %s."
                .formatted(table.name(vehicle), Field.TRIP.flag("NAME")));
      }
    } else if (vehicle == NONE) {
      table.warn(
          "has no vehicle column, so the trips in %s play no part. Name the vehicles' column with %s."
              .formatted(table.name(tripColumn), Field.VEHICLE.flag("NAME")));
    } else if (!batteries.haveSizeAndState()) {
      table.warn(
          "has no battery size or no state of charge, so the trips in %s play no part. To plan them, give battery_kwh and soc."
              .formatted(table.name(tripColumn)));
    } else {
      Measures measures =
          new Measures(table, picker, new DecimalMarks(table, List.of(tripColumn)), NONE);
      trip = measures.of(Field.TRIP, tripColumn, true);
      measures.requireClear();
      description = "vehicle " + table.name(vehicle) + ", " + measures.describe();
      batteries.serveTrips();
    }
  }

  /** Goes through the log once, to find what each vehicle's rows say together. */
  void survey(Predicate<Row> hasEnergy) {
    if (trip == null) {
      return;
    }
    table.scan(
        row -> {
          if (!nameIn(row).isEmpty() && !table.repeatsHeader(row)) {
            Vehicle own = vehicles.computeIfAbsent(nameIn(row), name -> new Vehicle());
            batteries.share(row, own.battery);
            own.statesTrip |= statesTrip(row);
            own.rowsWithSoc += batteries.hasState(row) ? 1 : 0;
            own.hasRowThatNeedsAnother |= !batteries.hasState(row) && !hasEnergy.test(row);
          }
          return true;
        });
    vehicles.values().removeIf(own -> !own.makesTrips());
    vehicles.entrySet().stream()
        .filter(own -> own.getValue().rowsWithSoc > 1)
        .findFirst()
        .ifPresent(
            own ->
                table.warn(
                    ("gives a state of charge in several stays of one vehicle, first for %s. Only"
                         + " that of a vehicle's first stay plays a part, as the others follow from"
                         + " its trips.")
                        .formatted(UserText.quote(own.getKey()))));
  }

  /**
   * Gives a session its vehicle, trip and battery, and says whether the row is such a stay.
   *
   * @param hasOwnNeed whether the row can be planned without its trip
   * @throws BadCellException if a value cannot be read
   */
  boolean addTo(Session.Builder session, Row row, BooleanSupplier hasOwnNeed) {
    if (trip == null) {
      return false;
    }
    Vehicle own = vehicles.get(nameIn(row));
    if (own == null) {
      leaveOutTrip(row, hasOwnNeed);
      return false;
    }
    double kwh = statesTrip(row) ? trip.read(row) : 0;
    batteries.addToStay(session, row, own.battery);
    BadCellException.unlessValid(() -> session.vehicle(nameIn(row), kwh));
    return true;
  }

  private void leaveOutTrip(Row row, BooleanSupplier hasOwnNeed) {
    if (!statesTrip(row)) {
      return;
    }
    if (!hasOwnNeed.getAsBoolean()) {
      throw new BadCellException(
          "there is a trip, but no " + (nameIn(row).isEmpty() ? "vehicle" : "battery size"));
    }
    if (!hasWarnedOfLoneTrip) {
      hasWarnedOfLoneTrip = true;
      table.warn(
          "has trips with no vehicle or no battery size, first on line %d. Those trips play no part."
              .formatted(row.line()));
    }
  }

  /**
   * Says what a skipped row means for its vehicle, and refuses the log if the vehicle's other stays
   * depend on the row.
   */
  void noteSkipped(Row row, String reason) {
    Vehicle own = trip == null ? null : vehicles.get(nameIn(row));
    if (own == null) {
      return;
    }
    String name = UserText.quote(nameIn(row));
    if (own.rowsWithSoc == 1 && own.hasRowThatNeedsAnother && batteries.hasState(row)) {
      throw table
          .source()
          .refusal(
              row.line(),
              reason
                  + ". Correct the row, as it alone gives the state of charge of the vehicle "
                  + name
                  + ".");
    }
    if (!hasWarnedOfSkipped) {
      hasWarnedOfSkipped = true;
      table.warn(
          ("has skipped stays of vehicles, first of %s on line %d. The trips after those stays are"
                  + " lost too, so the vehicles may get too little. Correct the rows.")
              .formatted(name, row.line()));
    }
  }

  private String nameIn(Row row) {
    return Cells.isMissing(row.text(vehicle)) ? "" : IdColumn.unguarded(table, row.text(vehicle));
  }

  private boolean statesTrip(Row row) {
    return !Cells.isMissing(row.text(tripColumn));
  }

  /**
   * What a log that seems to be a timetable lacks, as a sentence after a space. It is empty for any
   * other log.
   */
  String advice() {
    if (tripColumn == NONE) {
      return table.columns(name -> ColumnName.key(name.text()).startsWith("trip")).isEmpty()
              && vehicle == NONE
          ? ""
          : " To plan trips, give the kWh of the trip after each stay as trip_kwh, or name their"
              + " column with "
              + Field.TRIP.flag("NAME")
              + ".";
    }
    return vehicle == NONE
        ? " To plan the trips in %s, name the vehicles' column with %s."
            .formatted(table.name(tripColumn), Field.VEHICLE.flag("NAME"))
        : "";
  }

  /** The columns, or an empty text if the log has no trips. */
  String describe() {
    return description;
  }
}

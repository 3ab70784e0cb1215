package org.flexhedra.formats.read.internal.sessions;

import static org.flexhedra.formats.read.internal.sessions.Picker.NONE;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.columns.DecimalMarks;
import org.flexhedra.formats.read.internal.columns.NumberColumn;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Unit;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** Reads each session's energies and powers. */
final class Quantities {
  private static final double METER_SIZED_KWH = 3000;
  // A charger may give a little more than its rating, and a stay may be rounded.
  private static final double SLACK = 1.25;

  private final Table table;
  private final Picker picker;
  private final Request request;
  private final DecimalMarks marks;
  private final Measures measures;
  private final Batteries batteries;
  private final VehicleColumns vehicles;
  private final @Nullable Measure energy;
  private final @Nullable Measure meterStart;
  private final @Nullable Measure minEnergy;
  private final @Nullable Measure maxPower;
  private final @Nullable Measure minPower;
  private boolean hasWarnedOfEnergy;

  Quantities(Table table, Picker picker, Request request, Stays stays, int phasesColumn) {
    this.table = table;
    this.picker = picker;
    this.request = request;
    batteries = new Batteries(table, picker, request, phasesColumn, NONE);
    vehicles = new VehicleColumns(table, picker, batteries);
    QuantityFinder finder = new QuantityFinder(table, picker);
    boolean hasDefaultPower = request.maxPowerKw() > 0;
    List<Integer> energyColumns = energyColumns(finder);
    int minEnergyColumn = finder.optional(Field.MIN_ENERGY);
    int maxPowerColumn = finder.maxPower(hasDefaultPower);
    int minPowerColumn = finder.optional(Field.MIN_POWER);
    List<Integer> all = new ArrayList<>(energyColumns);
    all.addAll(List.of(minEnergyColumn, maxPowerColumn, minPowerColumn));
    marks = new DecimalMarks(table, all);
    measures = new Measures(table, picker, marks, phasesColumn);
    if (energyColumns.size() == 2) {
      List<Measure> meter = measures.ofMeter(energyColumns.get(0), energyColumns.get(1));
      energy = meter.get(0);
      meterStart = meter.get(1);
    } else {
      energy =
          measures.of(Field.ENERGY, energyColumns.isEmpty() ? NONE : energyColumns.get(0), true);
      meterStart = null;
    }
    minEnergy = measures.of(Field.MIN_ENERGY, minEnergyColumn, false);
    if (isPresentPower(maxPowerColumn, stays, phasesColumn)) {
      table.warn(
          "has %s, at which most cars could not have got their energy, so it may be the power of one moment. %s"
              .formatted(
                  table.name(maxPowerColumn),
                  hasDefaultPower
                      ? "It was not used. If it is the maximum, put \"max\" in its name."
                      : "If so, give the chargers' power with " + Option.MAX_POWER + "."));
      maxPowerColumn = hasDefaultPower ? NONE : maxPowerColumn;
    }
    maxPower = measures.of(Field.MAX_POWER, maxPowerColumn, !hasDefaultPower);
    minPower = measures.of(Field.MIN_POWER, minPowerColumn, false);
    measures.requireClear();
    if (energy != null && meterStart == null) {
      refuseMeter(energyColumns.get(0), energy.unit());
    }
    if (maxPower == null) {
      table
          .columns(name -> name.has(ColumnMeaning.PRESENT) && name.unit().isPower())
          .forEach(
              column ->
                  table.assume(
                      "with " + table.name(column) + " left out as the power of one moment"));
    }
    if (maxPower == null && !hasDefaultPower) {
      throw picker.missing(
          Field.MAX_POWER, ", or give all sessions one with " + Option.MAX_POWER.setTo("KW"));
    }
    vehicles.survey(this::hasEnergy);
  }

  /**
   * Gives a session a row's energies and powers.
   *
   * @throws BadCellException if one cannot be read
   */
  void addTo(Session.Builder session, Row row) {
    if (vehicles.addTo(session, row, () -> hasEnergy(row) || batteries.hasTarget(row))) {
      warnOfEnergyBesideTrip(row);
    } else if (energy == null || (energy.isMissing(row) && batteries.areIn(row))) {
      batteries.addTo(session, row);
    } else {
      session.energyKwh(energyKwh(energy, row));
      batteries.addBesideEnergy(session, row);
    }
    session.maxPowerKw(maxPowerKw(row));
    if (minEnergy != null && !minEnergy.isMissing(row)) {
      session.minEnergyKwh(minEnergy.read(row));
    }
    if (minPower != null && !minPower.isMissing(row)) {
      session.minPowerKw(minPower.read(row));
    }
  }

  private boolean hasEnergy(Row row) {
    return energy != null && !energy.isMissing(row);
  }

  private void warnOfEnergyBesideTrip(Row row) {
    if (!hasWarnedOfEnergy
        && (hasEnergy(row) || (minEnergy != null && !minEnergy.isMissing(row)))) {
      hasWarnedOfEnergy = true;
      table.warn(
          ("has energies in the stays of vehicles with trips, first on line %d. They play no part,"
                  + " as the trips say what a vehicle needs. To ask for more, give target_soc.")
              .formatted(row.line()));
    }
  }

  /** Says what a skipped row means for the other rows. */
  void noteSkipped(Row row, String reason) {
    vehicles.noteSkipped(row, reason);
  }

  String describe() {
    return Stream.of(vehicles.describe(), batteries.describe(), measures.describe())
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining(", "))
        + marks.describe();
  }

  /** The columns of the energy, which are none if it follows from the states of charge. */
  private List<Integer> energyColumns(QuantityFinder finder) {
    List<Integer> columns = finder.energy();
    boolean isDoubtful = columns.size() == 1 && finder.isDoubtful(Field.ENERGY, columns.get(0));
    if ((columns.isEmpty() || isDoubtful) && batteries.areComplete()) {
      return List.of();
    }
    // Beside states of charge, a doubtful energy is most likely the battery's size.
    if ((columns.isEmpty() || isDoubtful) && batteries.areMentioned()) {
      throw batteries.incomplete(vehicles.advice());
    }
    if (columns.isEmpty()) {
      throw picker.missing(Field.ENERGY, "");
    }
    if (columns.size() == 1) {
      finder.requireTrust(Field.ENERGY, columns.get(0));
    }
    return columns;
  }

  private double energyKwh(Measure stop, Row row) {
    double kwh = stop.read(row);
    return meterStart == null
        ? kwh
        : BigDecimal.valueOf(kwh).subtract(BigDecimal.valueOf(meterStart.read(row))).doubleValue();
  }

  /**
   * Whether a column that is only called a power is too low, in half of the rows, to be a rating.
   */
  private boolean isPresentPower(int column, Stays stays, int phasesColumn) {
    if (column == NONE
        || energy == null
        || picker.choice(Field.MAX_POWER).hasName()
        || table.name(column).has(ColumnMeaning.MAX, ColumnMeaning.LIMIT, ColumnMeaning.CAPACITY)
        || table.name(column).hasWord("rating")) {
      return false;
    }
    Measure power =
        new Measures(table, picker, marks, phasesColumn).of(Field.MAX_POWER, column, false);
    if (power == null || !Field.MAX_POWER.accepts(power.unit()) || !energy.unit().isEnergy()) {
      return false;
    }
    int tooLow = 0;
    int others = 0;
    for (Row row : table.sample(column)) {
      try {
        boolean isTooLow = power.read(row) * stays.hours(row) * SLACK < energyKwh(energy, row);
        tooLow += isTooLow ? 1 : 0;
        others += isTooLow ? 0 : 1;
      } catch (BadCellException listedWhenRead) {
        // Such a row says nothing either way.
      }
    }
    return tooLow > 0 && tooLow >= others;
  }

  private double maxPowerKw(Row row) {
    if (maxPower == null || maxPower.isMissing(row)) {
      if (request.maxPowerKw() == 0) {
        throw new BadCellException("there is no maximum power; give one with " + Option.MAX_POWER);
      }
      return request.maxPowerKw();
    }
    double kw = maxPower.read(row);
    return kw == 0 ? request.maxPowerKw() : kw;
  }

  private void refuseMeter(int column, Unit unit) {
    ColumnName name = table.name(column);
    if (picker.choice(Field.ENERGY).hasName() || name.text().equals("energy_kwh")) {
      return;
    }
    double kwh = NumberColumn.typicalSize(table, column, marks) * Math.pow(10, unit.exponent());
    if (kwh > METER_SIZED_KWH) {
      throw table
          .source()
          .refusal(
              "has typically %s kWh a session in %s, which looks like a meter's reading. Name the right column with %s, or confirm this one with %s."
                  .formatted(
                      Measures.rounded(kwh),
                      name,
                      Field.ENERGY.flag("NAME:UNIT"),
                      Field.ENERGY.flag(name.text())));
    }
  }
}

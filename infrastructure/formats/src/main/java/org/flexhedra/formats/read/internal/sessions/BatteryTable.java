package org.flexhedra.formats.read.internal.sessions;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Rotation;
import org.flexhedra.domain.fleet.StationaryBattery;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.columns.DecimalMarks;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.source.Source;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;
import org.flexhedra.formats.read.internal.table.Tables;
import org.jspecify.annotations.Nullable;

/** Reads a site's own batteries. Any faulty row is refused, as a plan without one would mislead. */
public final class BatteryTable {
  private static final String HEADER = "id,battery_kwh,soc,max_power_kw";
  private static final List<String> NAMES =
      List.of("id", "name", "battery", "batteryid", "batteryname");

  private final Table table;
  private final Request request;
  private final int id;
  private final ChargePoints chargePoints;
  private final Batteries batteries;
  private final Measures measures;
  private final Measure maxPower;
  private final @Nullable Measure minPower;

  public BatteryTable(Source source, Request request) {
    this.request = request;
    table =
        Tables.openList(
            source,
            request.hints(),
            cell ->
                isName(cell)
                    || new ColumnName(cell)
                        .has(
                            ColumnMeaning.CAPACITY,
                            ColumnMeaning.STATE_OF_CHARGE,
                            ColumnMeaning.POWER),
            HEADER);
    id =
        table.columns(name -> isName(name.text())).stream()
            .findFirst()
            .orElseThrow(() -> lacking("id"));
    Picker picker = new Picker(table, Map.of());
    chargePoints = new ChargePoints(table, picker);
    batteries = new Batteries(table, picker, request, chargePoints.phasesColumn(), id);
    if (!batteries.haveSizeAndState()) {
      throw lacking("battery size or state of charge");
    }
    QuantityFinder finder = new QuantityFinder(table, picker);
    List<Integer> powers = List.of(finder.maxPower(false), finder.optional(Field.MIN_POWER));
    measures =
        new Measures(table, picker, new DecimalMarks(table, powers), chargePoints.phasesColumn());
    maxPower =
        Optional.ofNullable(measures.of(Field.MAX_POWER, powers.get(0), true))
            .orElseThrow(() -> lacking("maximum power"));
    minPower = measures.of(Field.MIN_POWER, powers.get(1), false);
    measures.requireClear();
    List<Integer> unused = new ArrayList<>(table.columns(name -> !name.text().isEmpty()));
    unused.removeAll(batteries.columns());
    unused.removeAll(powers);
    unused.removeAll(
        List.of(
            id,
            chargePoints.circuitColumn(),
            chargePoints.phasesColumn(),
            chargePoints.rotationColumn()));
    if (!unused.isEmpty()) {
      table.warn(
          "has columns that were not used: "
              + table.listed(unused)
              + ". A battery can have target_soc, min_soc, max_soc, max_discharge_kw, min_power_kw,"
              + " efficiency (each way), wear_per_kwh, circuit, phases and rotation.");
    }
  }

  private static boolean isName(String cell) {
    return NAMES.contains(ColumnName.key(cell));
  }

  private InvalidInputException lacking(String what) {
    return table
        .source()
        .refusal(
            "has no column of the %s. %s Give it the header %s."
                .formatted(what, table.allColumns(), HEADER));
  }

  public List<StationaryBattery> read() {
    Map<String, StationaryBattery> byId = new LinkedHashMap<>();
    table.scan(
        row -> {
          if (!table.repeatsHeader(row)) {
            StationaryBattery battery = read(row);
            if (byId.putIfAbsent(battery.id(), battery) != null) {
              throw table
                  .source()
                  .refusal(
                      row.line(),
                      "the id "
                          + UserText.quote(battery.id())
                          + " is used twice. Give each battery its own.");
            }
          }
          return true;
        });
    if (byId.isEmpty()) {
      throw table
          .source()
          .refusal("lists no battery. Add a row, or leave out " + Option.BATTERIES + ".");
    }
    return List.copyOf(byId.values());
  }

  private StationaryBattery read(Row row) {
    if (new ColumnName(row.text(id)).has(ColumnMeaning.TOTAL)
        && new ColumnName(row.text(id)).hasOnly(ColumnMeaning.TOTAL)) {
      throw table
          .source()
          .refusal(
              row.line(),
              UserText.quote(row.text(id))
                  + " looks like the sum of the rows above. Remove it, or give that battery another"
                  + " id.");
    }
    if (table.overflows(row)) {
      throw table.source().refusal(row.line(), table.overflow(row) + ".");
    }
    try {
      Battery battery = request.batteries().ofStationary(batteries.statedIn(row, true, true));
      double mostKw = maxPower.read(row);
      String rotation = row.text(chargePoints.rotationColumn());
      double leastKw =
          minPower == null || minPower.isMissing(row)
              ? request.leastPower().kw()
              : minPower.read(row);
      return BadCellException.unlessValid(
          () ->
              StationaryBattery.of(IdColumn.unguarded(table, row.text(id)), battery, mostKw)
                  .onCircuit(IdColumn.unguarded(table, row.text(chargePoints.circuitColumn())))
                  .withMinPowerKw(leastKw)
                  .with(
                      Detail.PHASES,
                      ChargePoints.phasesIn(row.text(chargePoints.phasesColumn())).orElse(null))
                  .with(
                      Detail.ROTATION,
                      ChargePoints.statesRotation(rotation) ? Rotation.of(rotation) : null));
    } catch (BadCellException wrong) {
      throw table.source().refusal(row.line(), wrong.reason() + ". Correct the row.");
    }
  }

  /** How it was read, in one line. */
  public String description() {
    return table.description()
        + "; id "
        + table.name(id)
        + chargePoints.describe()
        + ", "
        + batteries.describe()
        + ", "
        + measures.describe();
  }

  public List<String> warnings() {
    return table.warnings();
  }
}

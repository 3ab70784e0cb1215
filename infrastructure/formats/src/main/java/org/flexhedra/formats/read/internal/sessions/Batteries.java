package org.flexhedra.formats.read.internal.sessions;

import static org.flexhedra.formats.read.internal.sessions.Picker.NONE;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.columns.DecimalMarks;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * A session's battery. The columns are settled only when a row needs them, so a log with energies
 * is never refused for them unless its cars discharge.
 */
final class Batteries {
  private static final List<Field> NEEDED = List.of(Field.BATTERY, Field.SOC, Field.TARGET_SOC);

  private final Table table;
  private final Picker picker;
  private final Request request;
  private final int phasesColumn;
  private final int idColumn;
  private final boolean haveSizeAndState;
  private final boolean mayDischarge;
  private final @Nullable CurveColumn curves;
  private boolean areComplete;
  private boolean haveTrips;
  private final Map<Field, PercentColumn> percents = new EnumMap<>(Field.class);
  private final List<Integer> columns = new ArrayList<>();
  private @Nullable Measure size;
  private @Nullable DischargeColumns discharge;
  private String description = "";
  // Whether the columns can be kept for a later plan that lets the cars discharge.
  private boolean areKept;
  private boolean areUsed;
  private boolean hasWarnedOfTarget;
  private boolean hasWarnedOfSize;
  private boolean hasWarnedOfCurve;

  /**
   * The rows that give a vehicle's battery size and curve to those of its stays that leave them
   * out.
   */
  static final class Shared {
    private @Nullable Row withSize;
    private @Nullable Row withCurve;

    boolean hasSize() {
      return withSize != null;
    }
  }

  /** {@code idColumn} is no battery's size, whatever its name. */
  Batteries(Table table, Picker picker, Request request, int phasesColumn, int idColumn) {
    this.table = table;
    this.picker = picker;
    this.request = request;
    this.phasesColumn = phasesColumn;
    this.idColumn = idColumn;
    haveSizeAndState = isOffered(Field.BATTERY) && isOffered(Field.SOC);
    mayDischarge =
        request.batteries().maxDischargeKw() > 0 || DischargeColumns.areIn(table, picker);
    areComplete = haveSizeAndState && (mayDischarge || isOffered(Field.TARGET_SOC));
    areKept = request.keepsBatteries() && haveSizeAndState;
    curves = idColumn == NONE ? new CurveColumn(table, picker) : null;
  }

  boolean haveSizeAndState() {
    return haveSizeAndState;
  }

  /** Notes that the log has trips, from which its energies follow. */
  void serveTrips() {
    haveTrips = true;
    areComplete = true;
    settle();
  }

  boolean hasState(Row row) {
    return !percent(Field.SOC).isMissing(row);
  }

  /** Whether a row says how full the car must be, or lets it discharge. */
  boolean hasTarget(Row row) {
    PercentColumn target = percents.get(Field.TARGET_SOC);
    return (target != null && !target.isMissing(row)) || discharges(row);
  }

  /** Notes what a row says of its vehicle's battery. */
  void share(Row row, Shared vehicle) {
    if (vehicle.withSize == null && !settle().isMissing(row)) {
      vehicle.withSize = row;
    }
    if (vehicle.withCurve == null && statesCurve(row)) {
      vehicle.withCurve = row;
    }
  }

  /**
   * Gives a vehicle's stay its battery.
   *
   * @throws BadCellException if a value cannot be read
   */
  void addToStay(Session.Builder session, Row row, Shared vehicle) {
    areUsed = true;
    double kwh =
        settle().read(settle().isMissing(row) ? Objects.requireNonNull(vehicle.withSize) : row);
    Battery battery =
        filledIn(
            hasState(row)
                ? startedIn(row, kwh)
                : BadCellException.unlessValid(() -> Battery.builder(kwh)),
            row,
            true,
            true);
    warnOfHighTarget(battery, row);
    session.battery(
        withDefaults(
            withCurve(
                battery, statesCurve(row) || vehicle.withCurve == null ? row : vehicle.withCurve),
            row));
  }

  private boolean statesCurve(Row row) {
    return curves != null && curves.isIn(row);
  }

  private Battery withCurve(Battery battery, Row row) {
    return curves == null ? battery : curves.addTo(battery, row);
  }

  /** Whether the log has all from which an energy follows. */
  boolean areComplete() {
    return areComplete;
  }

  /** Whether the log has any state of charge. */
  boolean areMentioned() {
    return isOffered(Field.SOC) || isOffered(Field.TARGET_SOC);
  }

  /** Whether a row has a state of charge from which its energy may follow. */
  boolean areIn(Row row) {
    if (!areComplete) {
      return false;
    }
    settle();
    areUsed = true;
    return percents.values().stream().anyMatch(column -> !column.isMissing(row));
  }

  /**
   * The refusal of a log with no energy, which lacks a column from which one would follow. {@code
   * otherWay} ends the message.
   */
  InvalidInputException incomplete(String otherWay) {
    List<Field> lacking = NEEDED.stream().filter(field -> !isOffered(field)).toList();
    return table
        .source()
        .refusal(
            "has no energy column, and no %s from which the energy would follow. %s Name what is missing with %s, or the energy that each car takes with %s.%s"
                .formatted(
                    lacking.stream().map(Field::words).collect(Collectors.joining(" or ")),
                    table.allColumns(),
                    lacking.stream()
                        .map(field -> field.flag("NAME"))
                        .collect(Collectors.joining(" ")),
                    Field.ENERGY.flag("NAME"),
                    otherWay));
  }

  /**
   * Gives a session with no energy its battery, from which one follows.
   *
   * @throws BadCellException if a value cannot be read
   */
  void addTo(Session.Builder session, Row row) {
    areUsed = true;
    Battery battery =
        discharges(row)
            ? statedIn(row, true, true)
            : keptIn(row, true).orElseGet(() -> statedIn(row, true, false));
    warnOfHighTarget(battery, row);
    session.battery(withDefaults(withCurve(battery, row), row));
  }

  private void warnOfHighTarget(Battery battery, Row row) {
    if (battery.targetSoc().orElse(0) > battery.maxSoc() && !hasWarnedOfTarget) {
      hasWarnedOfTarget = true;
      table.warn(
          "has targets above the maximum state of charge, first %s%% on line %d. Those cars stop at their maximum."
              .formatted(Numbers.plain(battery.targetSoc().orElse(0)), row.line()));
    }
  }

  /**
   * Gives a session with an energy its battery, if it has a curve, can discharge or may later.
   *
   * @throws BadCellException if a value that it needs cannot be read
   */
  void addBesideEnergy(Session.Builder session, Row row) {
    boolean discharges = discharges(row);
    boolean hasCurve = statesCurve(row) || request.batteries().curve() != null;
    if (!discharges && !hasCurve) {
      keptIn(row, false).ifPresent(battery -> session.battery(withDefaults(battery, row)));
    } else if (haveSizeAndState && !settle().isMissing(row) && hasState(row)) {
      areUsed = true;
      Battery battery =
          discharges
              ? statedIn(row, false, true)
              : keptIn(row, false).orElseGet(() -> statedIn(row, false, false));
      session.battery(withDefaults(withCurve(battery, row), row));
    } else {
      if (discharges && !hasWarnedOfSize) {
        hasWarnedOfSize = true;
        table.warn(
            "has cars with no battery size or no state of charge, first on line %d. They only charge. To let them discharge, give battery_kwh and soc."
                .formatted(row.line()));
      }
      if (hasCurve && !hasWarnedOfCurve) {
        hasWarnedOfCurve = true;
        table.warn(
            "has cars with a charging curve but no battery size or no state of charge, first on line %d. Their curves play no part. To plan on them, give battery_kwh and soc."
                .formatted(row.line()));
      }
    }
  }

  private Battery withDefaults(Battery battery, Row row) {
    // A row's own 0 must hold against a default, even where nothing else of its discharging is
    // read.
    return request
        .batteries()
        .ofCar(
            mayDischarge && discharge().powerKw(row) == 0
                ? battery.orElse(Detail.MAX_DISCHARGE_KW, 0)
                : battery);
  }

  private boolean discharges(Row row) {
    double kw = mayDischarge ? discharge().powerKw(row) : 0;
    return Double.isNaN(kw) ? request.batteries().maxDischargeKw() > 0 : kw != 0;
  }

  /** All of a row's battery, if that is kept and can be read. Nothing here may cost the row. */
  private Optional<Battery> keptIn(Row row, boolean withTarget) {
    try {
      if (areKept) {
        settle();
        discharge();
      }
    } catch (InvalidInputException unclear) {
      areKept = false;
    }
    try {
      return areKept ? Optional.of(statedIn(row, withTarget, true)) : Optional.empty();
    } catch (BadCellException unreadable) {
      return Optional.empty();
    }
  }

  /**
   * What a row states of its battery.
   *
   * @throws BadCellException if a value cannot be read
   */
  Battery statedIn(Row row, boolean withTarget, boolean withDischarge) {
    return filledIn(startedIn(row, settle().read(row)), row, withTarget, withDischarge);
  }

  private Battery.Builder startedIn(Row row, double kwh) {
    double soc = percent(Field.SOC).read(row);
    return BadCellException.unlessValid(() -> Battery.builder(kwh, soc));
  }

  private Battery filledIn(
      Battery.Builder battery, Row row, boolean withTarget, boolean withDischarge) {
    if (withTarget) {
      ifStated(Field.TARGET_SOC, row, battery::targetSoc);
    }
    ifStated(Field.MAX_SOC, row, battery::maxSoc);
    ifStated(Field.EFFICIENCY, row, battery::efficiencyPercent);
    if (withDischarge) {
      discharge().addTo(battery, row);
    }
    return battery.build();
  }

  /** The columns that a battery is read from. */
  List<Integer> columns() {
    settle();
    areUsed = true;
    return Stream.concat(columns.stream(), discharge().columns.stream()).toList();
  }

  /** The columns, or an empty text if no row has needed them. */
  String describe() {
    return !areUsed
        ? ""
        : description
            + (discharge != null && (mayDischarge || haveTrips || idColumn != NONE)
                ? discharge.describe()
                : "")
            + (curves == null ? "" : curves.describe());
  }

  private PercentColumn percent(Field field) {
    return Objects.requireNonNull(percents.get(field));
  }

  private void ifStated(Field field, Row row, DoubleFunction<Battery.Builder> setter) {
    PercentColumn column = percents.get(field);
    if (column != null && !column.isMissing(row)) {
      double percent = column.read(row);
      BadCellException.unlessValid(() -> setter.apply(percent));
    }
  }

  private DischargeColumns discharge() {
    if (discharge == null) {
      discharge =
          new DischargeColumns(
              table, picker, isOffered(Field.MIN_SOC) ? column(Field.MIN_SOC) : NONE, phasesColumn);
      if (mayDischarge && idColumn == NONE) {
        warnOfUnused(discharge.columns);
      }
    }
    return discharge;
  }

  /** Such a column may be meant to keep a car from discharging. */
  private void warnOfUnused(List<Integer> used) {
    List<Integer> unused =
        table
            .columns(
                name ->
                    (name.has(ColumnMeaning.OUTFLOW) && !name.unit().isEnergy())
                        || name.has(ColumnMeaning.EFFICIENCY)
                        || name.hasWord("bidirectional"))
            .stream()
            .filter(
                column ->
                    !used.contains(column)
                        && !candidates(Field.EFFICIENCY).contains(column)
                        && column != picker.chosen(Field.EFFICIENCY))
            .toList();
    if (!unused.isEmpty()) {
      table.warn(
          "has columns about discharging that were not used: "
              + table.listed(unused)
              + ". Only max_discharge_kw, min_soc and efficiency (each way) bound it.");
    }
  }

  private Measure settle() {
    if (size == null) {
      int sizeColumn = column(Field.BATTERY);
      Measures measures =
          new Measures(table, picker, new DecimalMarks(table, List.of(sizeColumn)), NONE);
      Measure found = Objects.requireNonNull(measures.of(Field.BATTERY, sizeColumn, true));
      measures.requireClear();
      String described = measures.describe();
      columns.add(sizeColumn);
      for (Field field : List.of(Field.SOC, Field.TARGET_SOC, Field.MAX_SOC, Field.EFFICIENCY)) {
        if (isOffered(field)) {
          PercentColumn column = new PercentColumn(table, field, column(field));
          percents.put(field, column);
          columns.add(column(field));
          described += ", " + column.describe();
        }
      }
      double usual =
          request.batteries().ofStationary(Battery.builder(1, 0).build()).efficiencyPercent();
      description =
          described
              + (isOffered(Field.EFFICIENCY) ? "" : ", efficiency " + Numbers.plain(usual) + "%");
      size = found;
    }
    return size;
  }

  private boolean isOffered(Field field) {
    return picker.chosen(field) != NONE || !candidates(field).isEmpty();
  }

  private int column(Field field) {
    int chosen = picker.chosen(field);
    // What a driver asked for is a target; where the car ended up only stands in for one.
    return chosen != NONE
        ? chosen
        : picker.best(
            field,
            candidates(field),
            column ->
                (table.name(column).has(ColumnMeaning.REQUESTED) ? 1 : 0)
                    - 2 * table.name(column).unknownWords());
  }

  private List<Integer> candidates(Field field) {
    return picker.free(
        field,
        table.columns(name -> fieldOf(name) == field).stream()
            .filter(column -> column != idColumn)
            .toList());
  }

  private static @Nullable Field fieldOf(ColumnName name) {
    if (name.has(ColumnMeaning.EFFICIENCY)) {
      return name.hasOnly(
              ColumnMeaning.EFFICIENCY,
              ColumnMeaning.PERCENT,
              ColumnMeaning.CHARGING,
              ColumnMeaning.STATION)
          ? Field.EFFICIENCY
          : null;
    }
    if (name.has(ColumnMeaning.STATE_OF_CHARGE)
        || (name.has(ColumnMeaning.PERCENT)
            && name.has(ColumnMeaning.CAPACITY, ColumnMeaning.CHARGING, ColumnMeaning.REQUESTED))
        || (name.has(ColumnMeaning.PERCENT)
            && name.has(ColumnMeaning.OUTFLOW)
            && name.has(ColumnMeaning.LIMIT))) {
      return stateOf(name);
    }
    boolean isSize =
        name.has(ColumnMeaning.CAPACITY)
            && (name.unit().isEnergy() || name.unit().isUnknown())
            && name.hasOnly(
                ColumnMeaning.CAPACITY,
                ColumnMeaning.ENERGY,
                ColumnMeaning.MEASURE,
                ColumnMeaning.OTHER_MEASURE,
                ColumnMeaning.VEHICLE,
                ColumnMeaning.NEUTRAL,
                ColumnMeaning.MAX,
                ColumnMeaning.TOTAL);
    return isSize ? Field.BATTERY : null;
  }

  private static @Nullable Field stateOf(ColumnName name) {
    if (name.has(
            ColumnMeaning.TIME,
            ColumnMeaning.DATE,
            ColumnMeaning.DELIVERED,
            ColumnMeaning.ELSEWHERE)
        || name.hasWord("delta", "change", "gain", "diff", "avg", "average", "mean")) {
      return null;
    }
    boolean isFloor =
        name.hasWord("reserve", "floor", "lower", "lowest")
            || name.has(ColumnMeaning.OUTFLOW)
            || (name.has(ColumnMeaning.MIN)
                && (name.has(ColumnMeaning.LIMIT) || name.unknownWords() == 0));
    if (isFloor && !name.has(ColumnMeaning.REQUESTED) && !name.isEnd() && !name.isStart()) {
      // The most that may be discharged is a depth, and no state.
      return name.has(ColumnMeaning.MAX) ? null : Field.MIN_SOC;
    }
    if (name.has(ColumnMeaning.MAX, ColumnMeaning.LIMIT)) {
      return Field.MAX_SOC;
    }
    if (name.has(ColumnMeaning.REQUESTED) || name.isEnd()) {
      return Field.TARGET_SOC;
    }
    boolean isOnArrival =
        name.isStart() || name.hasWord("initial", "init") || name.unknownWords() == 0;
    return isOnArrival && !name.has(ColumnMeaning.MIN) ? Field.SOC : null;
  }
}

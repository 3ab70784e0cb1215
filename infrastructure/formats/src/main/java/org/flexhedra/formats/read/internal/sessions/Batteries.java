package org.flexhedra.formats.read.internal.sessions;

import static org.flexhedra.formats.read.internal.sessions.Picker.NONE;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.columns.DecimalMarks;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Concept;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * A session's energy from its battery: at least up to the target, and at most up to the maximum.
 * The columns are settled only when a row needs them, so a log with energies is never refused for
 * them.
 */
final class Batteries {
  private static final List<Field> NEEDED = List.of(Field.BATTERY, Field.SOC, Field.TARGET_SOC);

  private final Table table;
  private final Picker picker;
  private final double usualEfficiency;
  private final boolean areComplete;
  private final Map<Field, PercentColumn> percents = new EnumMap<>(Field.class);
  private @Nullable Measure size;
  private String description = "";
  private boolean hasWarnedOfTarget;

  Batteries(Table table, Picker picker, double usualEfficiency) {
    this.table = table;
    this.picker = picker;
    this.usualEfficiency = usualEfficiency;
    this.areComplete = NEEDED.stream().allMatch(this::isOffered);
  }

  /** Whether the log has a battery's size, a state of charge and a target. */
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
    return percents.values().stream().anyMatch(column -> !column.isMissing(row));
  }

  /** The refusal of a log with no energy, which lacks a column from which one would follow. */
  InvalidInputException incomplete() {
    List<Field> lacking = NEEDED.stream().filter(field -> !isOffered(field)).toList();
    return table
        .source()
        .refusal(
            "has no energy column, and no %s from which the energy would follow. %s Name what is missing with %s, or the energy that each car takes with %s."
                .formatted(
                    lacking.stream().map(Field::words).collect(Collectors.joining(" or ")),
                    table.allColumns(),
                    lacking.stream()
                        .map(field -> field.flag("NAME"))
                        .collect(Collectors.joining(" ")),
                    Field.ENERGY.flag("NAME")));
  }

  /**
   * Gives a session its range of energy, at the charger.
   *
   * @throws BadCellException if a value cannot be read
   */
  void addTo(Session.Builder session, Row row) {
    double kwh = settle().read(row);
    double soc = Objects.requireNonNull(percents.get(Field.SOC)).read(row);
    double target = Objects.requireNonNull(percents.get(Field.TARGET_SOC)).read(row);
    double most = percentOr(Field.MAX_SOC, row, 100);
    double efficiency = percentOr(Field.EFFICIENCY, row, 100 * usualEfficiency);
    if (kwh <= 0) {
      throw new BadCellException("battery size " + Numbers.plain(kwh) + " kWh is not above 0");
    }
    if (efficiency <= 1) {
      throw new BadCellException("efficiency " + Numbers.plain(efficiency) + "% is not above 1%");
    }
    if (target > most && !hasWarnedOfTarget) {
      hasWarnedOfTarget = true;
      table.warn(
          "has targets above the maximum state of charge, first %s%% on line %d. Those cars stop at their maximum."
              .formatted(Numbers.plain(target), row.line()));
    }
    session
        .minEnergyKwh(Math.max(0, Math.min(target, most) - soc) * kwh / efficiency)
        .energyKwh(Math.max(0, most - soc) * kwh / efficiency);
  }

  /** The columns, or an empty text if no row has needed them. */
  String describe() {
    return description;
  }

  private double percentOr(Field field, Row row, double usual) {
    PercentColumn column = percents.get(field);
    return column == null || column.isMissing(row) ? usual : column.read(row);
  }

  private Measure settle() {
    if (size == null) {
      int sizeColumn = column(Field.BATTERY);
      Measures measures =
          new Measures(table, picker, new DecimalMarks(table, List.of(sizeColumn)), NONE);
      size = Objects.requireNonNull(measures.of(Field.BATTERY, sizeColumn, true));
      measures.requireClear();
      description = measures.describe();
      for (Field field : List.of(Field.SOC, Field.TARGET_SOC, Field.MAX_SOC, Field.EFFICIENCY)) {
        if (isOffered(field)) {
          PercentColumn column = new PercentColumn(table, field, column(field));
          percents.put(field, column);
          description += ", " + column.describe();
        }
      }
      description +=
          isOffered(Field.EFFICIENCY)
              ? ""
              : ", efficiency " + Numbers.plain(100 * usualEfficiency) + "%";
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
                (table.name(column).has(Concept.REQUESTED) ? 1 : 0)
                    - 2 * table.name(column).unknownWords());
  }

  private List<Integer> candidates(Field field) {
    return picker.free(field, table.columns(name -> fieldOf(name) == field));
  }

  private static @Nullable Field fieldOf(ColumnName name) {
    if (name.has(Concept.EFFICIENCY)) {
      return name.hasOnly(Concept.EFFICIENCY, Concept.PERCENT, Concept.CHARGING, Concept.STATION)
          ? Field.EFFICIENCY
          : null;
    }
    if (name.has(Concept.STATE_OF_CHARGE)
        || (name.has(Concept.PERCENT)
            && name.has(Concept.CAPACITY, Concept.CHARGING, Concept.REQUESTED))) {
      return stateOf(name);
    }
    boolean isSize =
        name.has(Concept.CAPACITY)
            && (name.unit().isEnergy() || name.unit().isUnknown())
            && name.hasOnly(
                Concept.CAPACITY,
                Concept.ENERGY,
                Concept.MEASURE,
                Concept.OTHER_MEASURE,
                Concept.VEHICLE,
                Concept.NEUTRAL,
                Concept.MAX,
                Concept.TOTAL);
    return isSize ? Field.BATTERY : null;
  }

  private static @Nullable Field stateOf(ColumnName name) {
    if (name.has(Concept.TIME, Concept.DATE, Concept.DELIVERED, Concept.ELSEWHERE)
        || name.hasWord("delta", "change", "gain", "diff", "avg", "average", "mean")) {
      return null;
    }
    if (name.has(Concept.MAX, Concept.LIMIT)) {
      return Field.MAX_SOC;
    }
    if (name.has(Concept.REQUESTED) || name.isEnd()) {
      return Field.TARGET_SOC;
    }
    boolean isOnArrival =
        name.isStart() || name.hasWord("initial", "init") || name.unknownWords() == 0;
    return isOnArrival && !name.has(Concept.MIN) ? Field.SOC : null;
  }
}

package org.flexhedra.formats.read.internal.series;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.columns.NumberColumn;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Unit;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/** What meters and inverters list beside electricity, and what must never be taken for it. */
final class Lookalikes {
  private static final String OTHER_UTILITY = "gas, water, heat or fuel";

  private Lookalikes() {}

  /** Whether a column's name is that of something else. */
  static boolean includes(ColumnName name) {
    return !whatElse(name).isEmpty();
  }

  /** Whether the label of some rows is that of something else. "Water Lane" is only a place. */
  static boolean includes(String label) {
    ColumnName name = new ColumnName(label);
    return name.unknownWords() == 0 && includes(name);
  }

  /**
   * Refuses a series of something else. The user can name one as electricity; but one that is no
   * power at all counts only with the user's unit. A name that only mentions a utility is warned
   * of.
   */
  static void refuse(Table table, Track track, Quantity quantity, Choice choice) {
    List<ColumnName> names = new ArrayList<>(List.of(table.name(track.column())));
    labels(table, track).stream()
        .filter(Lookalikes::includes)
        .forEach(label -> names.add(new ColumnName(label)));
    utilityOfTheMeter(table, track).ifPresent(names::add);
    for (ColumnName name : names) {
      String what = whatElse(name);
      boolean isUtility = isUtility(name);
      boolean isConfirmed = isUtility ? choice.hasName() : !choice.unit().isUnknown();
      // A unit that cannot be converted has its own message.
      if (what.isEmpty() || isConfirmed || (!isUtility && name.has(ColumnMeaning.OTHER_MEASURE))) {
        continue;
      }
      if (onlyMentionsUtility(name)) {
        table.warn(
            "has %s, which was read as electricity, though it may be %s. Confirm it with %s."
                .formatted(name, what, quantity.flagFor(track.label(table))));
        continue;
      }
      String wayOut =
          isUtility
              ? "Give a file of electricity. If this is one, name the column with "
                  + quantity.flagFor("NAME")
              : name.has(ColumnMeaning.IRRADIANCE)
                  ? "Give what the panels make, as an inverter or a model of the roof reports it"
                  : "Give a file with a column such as " + quantity.plainName();
      throw table
          .source()
          .refusal(
              "has %s, which is %s, and not the %s. %s."
                  .formatted(name, what, quantity.noun(), wayOut));
    }
  }

  /**
   * What the lines above the header say is metered, as in "Service,Gas", unless it is electricity.
   */
  private static Optional<ColumnName> utilityOfTheMeter(Table table, Track track) {
    List<ColumnName> above = table.preamble().stream().map(ColumnName::new).toList();
    return table.name(track.column()).has(ColumnMeaning.ELECTRICITY)
            || above.stream().anyMatch(name -> name.has(ColumnMeaning.ELECTRICITY))
        ? Optional.empty()
        : above.stream().filter(name -> name.unknownWords() == 0 && isUtility(name)).findFirst();
  }

  /**
   * Whether a column is called gas, water or heat, though a place or a heater may be called so too.
   */
  static boolean isUtility(ColumnName name) {
    return whatElse(name).equals(OTHER_UTILITY);
  }

  /**
   * Whether such a name has words beside those of an amount or a price. "Water heating" and "Gas
   * engine output" may well be electricity, where "Gas usage" is not.
   */
  static boolean onlyMentionsUtility(ColumnName name) {
    return isUtility(name)
        && !name.hasOnly(
            ColumnMeaning.UTILITY,
            ColumnMeaning.ENERGY,
            ColumnMeaning.CONSUMPTION,
            ColumnMeaning.PRICE,
            ColumnMeaning.VALUE,
            ColumnMeaning.METER,
            ColumnMeaning.TOTAL,
            ColumnMeaning.MEASURE,
            ColumnMeaning.OTHER_MEASURE,
            ColumnMeaning.MONEY);
  }

  /** The words that every row of a series has, as in a column "Type". */
  static List<String> labels(Table table, Track track) {
    List<Row> rows =
        table.head().stream().filter(row -> row.cells().containsAll(track.group())).toList();
    return rows.isEmpty()
        ? track.group()
        : rows.get(0).filled().stream()
            .filter(cell -> !Cells.isDigit(cell.charAt(0)))
            .filter(cell -> rows.stream().allMatch(row -> row.cells().contains(cell)))
            .toList();
  }

  /** Whether a column is called electricity, beside one of gas or heat in kWh. */
  static boolean areBilledAlike(Table table, ColumnName name) {
    return name.has(ColumnMeaning.ELECTRICITY)
        && !name.has(ColumnMeaning.POWER, ColumnMeaning.METER)
        && table.columns(Lookalikes::isUtility).stream()
            .anyMatch(column -> NumberColumn.unitOf(table, column).equals(Unit.KWH));
  }

  private static String whatElse(ColumnName name) {
    if (name.has(ColumnMeaning.IRRADIANCE)) {
      return "irradiance, the sunlight on a square metre";
    }
    if (name.has(ColumnMeaning.REACTIVE)) {
      return "reactive power";
    }
    // "Low voltage load (kW)" and "weather-corrected demand" are loads.
    if (name.has(ColumnMeaning.AMBIENT, ColumnMeaning.VOLTAGE, ColumnMeaning.STATE_OF_CHARGE)
        && name.unit().isUnknown()
        && !name.has(ColumnMeaning.POWER, ColumnMeaning.ENERGY, ColumnMeaning.PRICE)) {
      return name.has(ColumnMeaning.VOLTAGE) ? "a voltage" : "a measure of something else";
    }
    return name.has(ColumnMeaning.UTILITY)
            && !name.has(ColumnMeaning.ELECTRICITY, ColumnMeaning.APPLIANCE)
        ? OTHER_UTILITY
        : "";
  }
}

package org.flexhedra.formats.read.internal.sessions;

import static org.flexhedra.formats.read.internal.sessions.Picker.NONE;

import java.util.List;
import java.util.function.Predicate;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.columns.NumberColumn;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.table.Table;

/** Finds the columns of a log's energies and powers. */
final class QuantityFinder {
  // Points of a rank. An odd point breaks a tie within one fit.
  private static final int PER_FIT = 2;
  private static final int FOR_NUMBERS = 100;

  private final Table table;
  private final Picker picker;

  QuantityFinder(Table table, Picker picker) {
    this.table = table;
    this.picker = picker;
  }

  /** The column of energies; or a meter's readings at the end and the start; or none. */
  List<Integer> energy() {
    List<Integer> meter = picker.chosenPair(Field.ENERGY, '-');
    if (!meter.isEmpty()) {
      return meter;
    }
    List<Integer> ends = table.columns(name -> isReading(name) && name.isEnd());
    List<Integer> starts = table.columns(name -> isReading(name) && name.isStart());
    boolean paired = !ends.isEmpty() && !starts.isEmpty();
    int column = best(Field.ENERGY, name -> !(paired && (name.isStart() || name.isEnd())));
    if (ends.size() == 1
        && starts.size() == 1
        && (column == NONE || isDoubtful(Field.ENERGY, column))) {
      return List.of(ends.get(0), starts.get(0));
    }
    return column == NONE ? List.of() : List.of(column);
  }

  /** The column of a field that the log can do without, or {@link Picker#NONE}. */
  int optional(Field field) {
    int column = best(field, name -> true);
    if (column != NONE && isDoubtful(field, column)) {
      table.warn(
          "has %s, which was not used. If it is the %s, set %s."
              .formatted(table.name(column), field.words(), confirmation(field, column)));
      return NONE;
    }
    return column;
  }

  /** The column of maximum powers, or {@link Picker#NONE}. */
  int maxPower(boolean hasDefault) {
    int column = best(Field.MAX_POWER, name -> true);
    if (column == NONE || (hasDefault && !table.name(column).has(ColumnMeaning.POWER))) {
      return optional(Field.MAX_POWER);
    }
    requireTrust(Field.MAX_POWER, column);
    return column;
  }

  /** Whether a column was found by a name that is not wholly understood. */
  boolean isDoubtful(Field field, int column) {
    // A unit that cannot be converted has its own message.
    return !picker.choice(field).hasName()
        && NameFit.of(field, table.name(column)) == NameFit.DOUBTFUL
        && table.name(column).strangeUnit().isEmpty();
  }

  /** Warns of a doubtful name that says "energy" or "power", and refuses one with just a unit. */
  void requireTrust(Field field, int column) {
    if (!isDoubtful(field, column)) {
      return;
    }
    ColumnName name = table.name(column);
    String word = UserText.quote(NameFit.doubtfulWords(field, name).get(0));
    if (!name.has(
        ColumnMeaning.ENERGY,
        ColumnMeaning.POWER,
        ColumnMeaning.DELIVERED,
        ColumnMeaning.REQUESTED,
        ColumnMeaning.MAX)) {
      throw table
          .source()
          .refusal(
              "has no column that is surely the %s: %s in %s may make it something else. If it is the %s, confirm it with %s."
                  .formatted(
                      field.words(), word, name, field.words(), confirmation(field, column)));
    }
    table.warn(
        "has its %s in %s, if %s does not make that something else. Confirm it with %s."
            .formatted(field.words(), name, word, confirmation(field, column)));
  }

  private String confirmation(Field field, int column) {
    return field.flag(table.name(column).text());
  }

  private int best(Field field, Predicate<ColumnName> allowed) {
    int chosen = picker.chosen(field);
    if (chosen != NONE) {
      return chosen;
    }
    // A plain name is taken even with no numbers: its rows say what is wrong.
    List<Integer> candidates =
        table
            .columns(name -> allowed.test(name) && NameFit.of(field, name) != NameFit.NONE)
            .stream()
            .filter(
                at ->
                    NumberColumn.hasNumbers(table, at)
                        || NameFit.of(field, table.name(at)).compareTo(NameFit.PLAIN) >= 0)
            .toList();
    return picker.best(field, candidates, column -> rank(field, column));
  }

  @SuppressWarnings("EnumOrdinal") // The fits are declared from worst to best.
  private int rank(Field field, int column) {
    ColumnName name = table.name(column);
    NameFit fit = NameFit.of(field, name);
    int rank = PER_FIT * fit.ordinal();
    if (field == Field.MAX_POWER && !name.unit().isCurrent()) {
      // "Power" alone may be a mean. It loses to a maximum, and ties with a doubtful one.
      boolean isMost = name.has(ColumnMeaning.MAX, ColumnMeaning.LIMIT);
      rank =
          fit == NameFit.DOUBTFUL && isMost
              ? PER_FIT * NameFit.PLAIN.ordinal()
              : rank + (isMost && fit != NameFit.STAND_IN ? 2 * PER_FIT : 0);
    } else if (fit == NameFit.UNDERSTOOD
        && name.has(ColumnMeaning.VEHICLE)
        && name.hasOnly(ColumnMeaning.VEHICLE, ColumnMeaning.MEASURE)) {
      // "EV kWh" may be the battery's size. It ties with the energy asked for, so the user decides.
      rank = PER_FIT * NameFit.STAND_IN.ordinal();
    } else if (fit == NameFit.PLAIN
        ? name.has(ColumnMeaning.ENERGY, ColumnMeaning.POWER)
        : name.unit().isCurrent() && name.has(ColumnMeaning.MAX, ColumnMeaning.LIMIT)) {
      rank++;
    }
    return rank + (NumberColumn.hasNumbers(table, column) ? FOR_NUMBERS : 0);
  }

  private static boolean isReading(ColumnName name) {
    boolean isValue =
        name.has(ColumnMeaning.VALUE)
            && name.hasOnly(ColumnMeaning.VALUE, ColumnMeaning.START, ColumnMeaning.END);
    return (name.has(ColumnMeaning.METER) || NameFit.isEnergy(name) || isValue)
        && !name.has(
            ColumnMeaning.TIME, ColumnMeaning.DATE, ColumnMeaning.GENERATION, ColumnMeaning.OUTFLOW)
        && !name.hasWord("odometer");
  }
}

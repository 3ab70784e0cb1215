package org.flexhedra.formats.read.internal.sessions;

import static org.flexhedra.formats.read.internal.sessions.Picker.NONE;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.flexhedra.formats.read.internal.columns.DecimalMarks;
import org.flexhedra.formats.read.internal.columns.NumberColumn;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Concept;
import org.flexhedra.formats.read.internal.names.Unit;
import org.flexhedra.formats.read.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** A log's columns of energy and power, with their units. */
final class Quantities {
  // With no unit given, kWh or kW is taken only if the typical session is within these.
  private static final double LEAST_PLAUSIBLE = 0.2;
  private static final double MOST_PLAUSIBLE = 500;
  private static final double METER_SIZED_KWH = 3000;

  private final Table table;
  private final Picker picker;
  private final Map<Field, Integer> columns = new EnumMap<>(Field.class);
  private final Map<Field, NumberColumn> readers = new EnumMap<>(Field.class);
  private final List<String> described = new ArrayList<>();
  private final List<String> unclear = new ArrayList<>();
  private final List<String> flags = new ArrayList<>();
  private final DecimalMarks marks;
  private int meterStart = NONE;

  Quantities(Table table, Picker picker, boolean hasDefaultPower) {
    this.table = table;
    this.picker = picker;
    findEnergy();
    find(Field.MIN_ENERGY, name -> isEnergy(name) && name.has(Concept.MIN));
    find(Field.MAX_POWER, name -> isPower(name) && !name.has(Concept.MIN));
    find(Field.MIN_POWER, name -> isPower(name) && name.has(Concept.MIN));
    List<Integer> all = new ArrayList<>(columns.values());
    all.add(meterStart);
    marks = new DecimalMarks(table, all);
    columns.forEach(this::settleUnit);
    if (!unclear.isEmpty()) {
      throw table
          .source()
          .refusal(
              "does not say the unit of %s. Say it, as with %s."
                  .formatted(String.join(" or of ", unclear), String.join(" ", flags)));
    }
    if (!columns.containsKey(Field.MAX_POWER) && !hasDefaultPower) {
      throw picker.missing(Field.MAX_POWER, ", or give all sessions one with --max-power KW");
    }
  }

  @Nullable NumberColumn reader(Field field) {
    return readers.get(field);
  }

  /** The meter's reading at the start, if the energy column is its reading at the end. */
  @Nullable NumberColumn meterStart(Unit unit) {
    return meterStart == NONE
        ? null
        : new NumberColumn("meter start", meterStart, marks, unit, Unit::exponent);
  }

  String describe() {
    return String.join(", ", described) + marks.describe();
  }

  private void findEnergy() {
    List<Integer> meter = picker.chosenPair(Field.ENERGY, '-');
    List<Integer> ends = table.columns(name -> isReading(name) && name.isEnd());
    List<Integer> starts = table.columns(name -> isReading(name) && name.isStart());
    boolean paired = !ends.isEmpty() && !starts.isEmpty();
    if (meter.isEmpty()) {
      find(
          Field.ENERGY,
          name ->
              isEnergy(name)
                  && !name.has(Concept.MIN)
                  && !(paired && (name.isStart() || name.isEnd())));
    }
    if (meter.isEmpty() && !columns.containsKey(Field.ENERGY)) {

      if (ends.size() != 1 || starts.size() != 1) {
        throw picker.missing(Field.ENERGY, "");
      }
      meter = List.of(ends.get(0), starts.get(0));
    }
    if (!meter.isEmpty()) {
      columns.put(Field.ENERGY, meter.get(0));
      meterStart = meter.get(1);
    }
  }

  private void find(Field field, Predicate<ColumnName> named) {
    int column = picker.chosen(field);
    if (column == NONE) {
      // A column with just the right name is taken even with no numbers: its rows say what is
      // wrong.
      List<Integer> candidates =
          table.columns(named).stream()
              .filter(at -> NumberColumn.hasNumbers(table, at) || isPlain(table.name(at)))
              .toList();
      column = picker.best(field, candidates, this::rank);
    }
    if (column != NONE) {
      columns.put(field, column);
    }
  }

  private int rank(int column) {
    ColumnName name = table.name(column);
    return (NumberColumn.hasNumbers(table, column) ? 100 : 0)
        + (name.has(Concept.ENERGY, Concept.POWER) ? 1 : 0)
        + (name.has(Concept.DELIVERED) ? 2 : 0)
        + (name.has(Concept.MAX) && isPower(name) ? 4 : 0)
        - (name.has(Concept.REQUESTED) ? 2 : 0)
        - (name.has(Concept.START, Concept.END) ? 2 : 0)
        - 2 * name.unknownWords();
  }

  private void settleUnit(Field field, int column) {
    boolean isMeter = field == Field.ENERGY && meterStart != NONE;
    String name = table.name(column).text() + (isMeter ? "-" + table.name(meterStart).text() : "");
    String shown = table.name(column) + (isMeter ? " - " + table.name(meterStart) : "");
    Unit unit = picker.choice(field).unit();
    unit = unit.isUnknown() ? NumberColumn.unitOf(table, column) : unit;
    boolean assumed = unit.isUnknown();
    if (assumed) {
      unit = isMeter ? Unit.NONE : unstatedUnit(field, column);
    }
    if (!field.accepts(unit)) {
      double size = isMeter ? Double.NaN : NumberColumn.typicalSize(table, column, marks);
      String likely = field.planUnit().asMeasure();
      if (assumed) {
        likely = size < LEAST_PLAUSIBLE ? likely.replace('k', 'M') : likely.substring(1);
      }
      unclear.add(shown + (Double.isNaN(size) ? "" : " (typically " + plain(size) + ")"));
      flags.add(field.flag(name + ":" + likely));
      return;
    }
    if (field == Field.ENERGY && !isMeter) {
      refuseMeter(column, unit);
    }
    readers.put(
        field,
        new NumberColumn(
            isMeter ? "meter stop" : field.words(), column, marks, unit, Unit::exponent));
    described.add(
        field.words() + " " + shown + " in " + unit.asMeasure() + (assumed ? " (assumed)" : ""));
  }

  private Unit unstatedUnit(Field field, int column) {
    if (field == Field.MIN_ENERGY || field == Field.MIN_POWER) {
      NumberColumn most = readers.get(field == Field.MIN_ENERGY ? Field.ENERGY : Field.MAX_POWER);
      if (most != null) {
        return most.unit();
      }
    }
    if (field.accepts(table.publisher().unit())) {
      return table.publisher().unit();
    }
    double size = NumberColumn.typicalSize(table, column, marks);
    return size < LEAST_PLAUSIBLE || size > MOST_PLAUSIBLE ? Unit.NONE : field.planUnit();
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
                      plain(kwh),
                      name,
                      Field.ENERGY.flag("NAME:UNIT"),
                      Field.ENERGY.flag(name.text())));
    }
  }

  private static boolean isEnergy(ColumnName name) {
    Unit unit = name.unit();
    return (unit.isEnergy() || (unit.isUnknown() && name.has(Concept.ENERGY)))
        && !name.has(Concept.METER, Concept.CAPACITY)
        && isQuantity(name);
  }

  private static boolean isReading(ColumnName name) {
    return (name.has(Concept.METER) || isEnergy(name)) && !name.has(Concept.TIME, Concept.DATE);
  }

  private static boolean isPower(ColumnName name) {
    Unit unit = name.unit();
    boolean named =
        name.has(Concept.POWER) && (name.has(Concept.MAX, Concept.MIN) || name.unknownWords() == 0);
    return (unit.isPower() || (unit.isUnknown() && named))
        && !name.has(Concept.ENERGY)
        && isQuantity(name);
  }

  private static boolean isQuantity(ColumnName name) {
    return !name.has(Concept.DECOY, Concept.DURATION, Concept.TIME, Concept.ID)
        && (!name.has(Concept.PRICE) || name.unit().isPower());
  }

  private static boolean isPlain(ColumnName name) {
    return name.hasOnly(Concept.ENERGY, Concept.POWER, Concept.MEASURE, Concept.MAX, Concept.MIN);
  }

  private static String plain(double value) {
    return Double.isInfinite(value)
        ? "too many"
        : BigDecimal.valueOf(value).round(new MathContext(6)).stripTrailingZeros().toPlainString();
  }
}

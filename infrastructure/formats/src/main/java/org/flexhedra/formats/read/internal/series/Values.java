package org.flexhedra.formats.read.internal.series;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.cells.Numeral;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.columns.DecimalMarks;
import org.flexhedra.formats.read.internal.columns.NumberColumn;
import org.flexhedra.formats.read.internal.columns.UnitColumns;
import org.flexhedra.formats.read.internal.columns.VoidRows;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Unit;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/** The values of the one series that is wanted from a table, and their unit. */
final class Values {
  // Above this, a price with no unit may as well be in cents or per MWh.
  private static final double MOST_PLAUSIBLE_PER_KWH = 3;
  private static final double LEAST_PLAUSIBLE_WATTS = 10;
  private static final Set<String> NO_READING = Set.of("nan", "unavailable", "unknown");
  private static final int SIZES_KEPT = 1000;

  private final Table table;
  private final Quantity quantity;
  private final Groups groups;
  private final Track track;
  private final Choice choice;
  private final UnitColumns unitColumns;
  private final VoidRows voidRows;
  private final Row firstRow;
  private final DecimalMarks marks;
  private final NumberColumn numbers;
  private final List<Double> sizes = new ArrayList<>();
  private double sum;
  private boolean hasPositive;
  private int voidCount;
  private String firstVoid = "";
  private boolean isMeter;

  /**
   * Chooses among the columns that are not {@code taken}; rows of data have a digit in {@code
   * timeColumn}.
   */
  Values(Table table, List<Integer> taken, int timeColumn, Quantity quantity, Choice choice) {
    this.table = table;
    this.quantity = quantity;
    this.choice = choice;
    unitColumns = new UnitColumns(table);
    voidRows = new VoidRows(table);
    List<Integer> free = new ArrayList<>(table.columns(name -> true));
    free.removeAll(taken);
    free.removeAll(unitColumns.columns());
    groups = new Groups(table, taken, choice);
    free.removeAll(groups.columns());
    // Home Assistant calls a sensor's value its state.
    boolean mayBeState =
        choice.hasName()
            || free.stream().filter(column -> NumberColumn.hasNumbers(table, column)).count() == 1;
    free.removeIf(
        column ->
            voidRows.columns().contains(column)
                && !(mayBeState && NumberColumn.hasNumbers(table, column)));
    track = Track.choose(table, free, groups.all(timeColumn), quantity, choice);
    List<Row> valued = table.first(row -> belongs(row) && Cells.hasDigit(row.text(track.column())));
    firstRow = valued.isEmpty() ? table.head().get(0) : valued.get(0);
    marks = new DecimalMarks(table, List.of(track.column()));
    Unit stated = statedUnit();
    refuseStrangeUnit(stated);
    numbers =
        quantity.isPrice()
            ? new NumberColumn(
                quantity.noun(), track.column(), marks, priceUnit(stated), Unit::priceExponent)
            : new NumberColumn(
                quantity.noun(), track.column(), marks, loadUnit(stated), Unit::exponent);
  }

  /** The name of the values' column. */
  ColumnName name() {
    return table.name(track.column());
  }

  /** Whether its column or its rows are called wind, which does not sleep at night. */
  boolean isWind() {
    return name().hasWord("wind")
        || Lookalikes.labels(table, track).stream()
            .anyMatch(label -> new ColumnName(label).hasWord("wind"));
  }

  Track track() {
    return track;
  }

  /** A row's value, as it is written. */
  String cell(Row row) {
    return row.text(track.column());
  }

  /** The median size of the first values other than 0 that were read, or 0. */
  double typicalSize() {
    return sizes.stream().sorted().skip(sizes.size() / 2).findFirst().orElse(0.0);
  }

  /** Whether a row is of this series, and not of another in the same table. */
  boolean belongs(Row row) {
    return groups.columns().isEmpty() || groups.of(row).equals(track.group());
  }

  /**
   * A row's value, or NaN if it has none.
   *
   * @throws BadCellException if it is not a number
   */
  double read(Row row) {
    if (table.overflows(row)) {
      throw new BadCellException(table.overflow(row));
    }
    String whyVoid = voidRows.whyVoid(row);
    if (whyVoid != null && voidCount++ == 0) {
      firstVoid = "line " + row.line() + ": " + whyVoid;
    }
    if (whyVoid != null
        || numbers.isMissing(row)
        || NO_READING.contains(cell(row).toLowerCase(Locale.ROOT))) {
      return Double.NaN;
    }
    unitColumns.requireSame(row, firstRow);
    double value = numbers.read(row);
    if (table.publisher().isNegated(name(), row.cells())) {
      table.assume("with the sign turned, as the publisher writes earnings as negative costs");
      value = -value;
    }
    hasPositive |= value > 0;
    sum += value;
    if (value != 0 && sizes.size() < SIZES_KEPT) {
      sizes.add(Math.abs(value));
    }
    return value;
  }

  /** Whether a row says that it does not hold. */
  boolean isVoid(Row row) {
    return voidRows.whyVoid(row) != null;
  }

  /** Ends the reading, and refuses generation that would be counted as load. */
  void finish() {
    if (voidCount > 0) {
      table.warn(
          "has rows that do not hold, which were left out: %d, first on %s."
              .formatted(voidCount, firstVoid));
    }
    warnOfSign();
    if (quantity.concept() == ColumnMeaning.GENERATION && sum < 0) {
      throw table
          .source()
          .refusal(
              ("has %s in negative numbers, and generation is positive. Turn their sign, or give"
                      + " the file with "
                      + Option.BASE_LOAD
                      + ", where negative is generation.")
                  .formatted(UserText.quote(track.label(table))));
    }
    if (quantity.concept() != ColumnMeaning.BASE_LOAD) {
      return;
    }
    Optional<String> made =
        Stream.concat(
                Stream.of(track.label(table))
                    .filter(label -> ColumnRanks.isGeneration(new ColumnName(label))),
                generationLabels())
            .findFirst();
    if (made.isPresent() && sum > 0) {
      throw table
          .source()
          .refusal(
              ("has %s, which is power that is made, not used. Give it with "
                      + Option.GENERATION
                      + ", or as negative values. If it is a load, call it power_kw or energy_kwh"
                      + " instead.")
                  .formatted(UserText.quote(made.get())));
    }
    List<Integer> others =
        table.columns(ColumnRanks::isGeneration).stream()
            .filter(column -> column != track.column() && NumberColumn.hasNumbers(table, column))
            .toList();
    if (!others.isEmpty() && !choice.hasName()) {
      table.warn(Track.notTakenOff(table.listed(others)));
    }
  }

  private void warnOfSign() {
    boolean isUse =
        quantity.concept() == ColumnMeaning.BASE_LOAD && name().has(ColumnMeaning.CONSUMPTION);
    if (sum < 0 && !hasPositive && (isUse || quantity.isExportPrice())) {
      table.warn(
          "has no positive value in %s, which was read as %s. If its publisher means the opposite, turn the sign."
              .formatted(name(), isUse ? "power that is fed in" : "a cost of feeding in"));
    }
  }

  /** The cells that call every row generation, as a column "Type" or a JSON list's name may. */
  private Stream<String> generationLabels() {
    return firstRow.cells().stream()
        .filter(Track::isGenerationLabel)
        .filter(
            cell ->
                table.head().stream()
                    .filter(this::belongs)
                    .allMatch(row -> row.cells().contains(cell)));
  }

  /** Refuses a day's or a month's figure for rows that are shorter. */
  void refuseLongTermSum() {
    ColumnName name = table.name(track.column());
    // Beside the night's use, the day's is that of a tariff.
    boolean isRegister =
        name.has(ColumnMeaning.LONG_TERM)
            && table.names().stream()
                .anyMatch(
                    other -> !other.equals(name.text()) && Rivals.areRegisters(name.text(), other));
    if (name.has(ColumnMeaning.LONG_TERM)
        && !isRegister
        && !choice.isMeter()
        && (isEnergy() || !choice.hasName())) {
      String wayOut =
          isEnergy()
              ? "If it counts up through the day, set "
                  + flagWithUnit(numbers.unit().asMeasure() + Choice.METER)
                  + "; otherwise give each interval's own value"
              : "If it is each row's own value, confirm it with " + quantity.flagFor(name.text());
      throw table
          .source()
          .refusal(
              "has only %s, which is for a day or longer, in rows that are shorter. %s."
                  .formatted(name, wayOut));
    }
  }

  /** Whether these energies are a meter's readings, and not those of their intervals. */
  boolean isMeter(List<Timeline.Entry> entries) {
    Registers.Verdict verdict =
        choice.isMeter()
            ? Registers.Verdict.YES
            : Registers.judge(table, name(), entries, !choice.unit().isUnknown());
    String unit = numbers.unit().asMeasure();
    if (verdict == Registers.Verdict.UNLIKELY) {
      table.warn(
          "has values in %s that never fall. Each was read as the energy of its interval. If they are a meter's readings, set %s."
              .formatted(UserText.quote(track.label(table)), flagWithUnit(unit + Choice.METER)));
    }
    if (verdict == Registers.Verdict.UNCLEAR) {
      throw table
          .source()
          .refusal(
              "has values in %s that may be a meter's readings. If they are, set %s; if each is the energy of its interval, set %s."
                  .formatted(
                      UserText.quote(track.label(table)),
                      flagWithUnit(unit + Choice.METER),
                      flagWithUnit(unit)));
    }
    isMeter = verdict == Registers.Verdict.YES;
    return isMeter;
  }

  /** Whether they were found to be a meter's readings. */
  boolean isMeter() {
    return isMeter;
  }

  private String flagWithUnit(String unit) {
    return quantity.flagFor(track.label(table) + ":" + unit);
  }

  /**
   * Whether each value is the energy of its interval, and so is yet to be divided by its length.
   */
  boolean isEnergy() {
    return !quantity.isPrice() && numbers.unit().isEnergy();
  }

  boolean isLaterAuction() {
    return Groups.isSecondChoice(track.group());
  }

  String currency() {
    return numbers.unit().currency();
  }

  String describe() {
    Unit unit = numbers.unit();
    String measure =
        !quantity.isPrice()
            ? unit.asMeasure()
            : quantity.isReservePrice()
                ? unit.asPrice().replaceFirst("Wh$", "W and hour")
                : unit.asPrice();
    return quantity.noun()
        + " "
        + UserText.quote(track.label(table))
        + (measure.startsWith("per") ? " " : " in ")
        + measure
        + (isMeter ? " on a meter that counts on" : isEnergy() ? " per interval" : "");
  }

  String describeMark() {
    return marks.describe();
  }

  InvalidInputException askForUnit(String why, List<String> units) {
    String name = track.shortLabel(table);
    List<String> flags = units.stream().map(unit -> quantity.flagFor(name + ":" + unit)).toList();
    return table
        .source()
        .refusal(
            "does not say the unit of %s%s. Say it, as with %s."
                .formatted(UserText.quote(track.label(table)), why, String.join(" or ", flags)));
  }

  // No flag is offered where following it would misread the numbers.
  private void refuseStrangeUnit(Unit stated) {
    ColumnName name = table.name(track.column());
    String strange =
        stated.isCurrent()
            ? "A"
            : name.strangeUnit().isEmpty() ? unitColumns.strangeUnit(firstRow) : name.strangeUnit();
    if (strange.isEmpty() || (!choice.unit().isUnknown() && !stated.isCurrent())) {
      return;
    }
    String wanted = quantity.isPrice() ? "a price per kWh" : "kW";
    String wayOut =
        "Convert the column to %s, and name it %s".formatted(wanted, quantity.plainName());
    if (strange.equalsIgnoreCase("kVA") && !quantity.isPrice()) {
      wayOut += "; or if the power factor is 1, set " + flagWithUnit("kW");
    }
    if (quantity.isPrice()
        && stated.isEnergy()
        && strange.chars().noneMatch(Character::isDigit)
        && !name.has(ColumnMeaning.OTHER_MEASURE)) {
      wayOut =
          "If that is a main unit of money, set %s; if it is a hundredth, set %s"
              .formatted(flagWithUnit(stated.energy()), flagWithUnit("cents/" + stated.energy()));
    }
    throw table
        .source()
        .refusal(
            "has %s in %s, which cannot be turned into %s. %s."
                .formatted(
                    UserText.quote(track.label(table)), UserText.quote(strange), wanted, wayOut));
  }

  private Unit statedUnit() {
    if (!quantity.isPrice() && !choice.unit().isUnknown()) {
      return choice.unit();
    }
    Unit unit = choice.unit().or(quantity.unitOf(table, track.column()));
    // "Cents" says more than the currency beside it.
    List<Unit> beside = new ArrayList<>(unitColumns.units(firstRow));
    track.group().forEach(label -> beside.add(new ColumnName(label).unit()));
    beside.sort(Comparator.comparing(each -> each.money() != Unit.Money.HUNDREDTHS));
    for (Unit each : beside) {
      unit = (quantity.isPrice() ? each.isPower() : each.isPrice()) ? unit : unit.or(each);
    }
    String before = "";
    for (String cell : table.preamble()) {
      // A title may give a price's unit in passing, as in "Spot prices in EUR/MWh".
      Unit mentioned = new ColumnName(cell).unit();
      boolean counts =
          quantity.isPrice()
              ? mentioned.power().isEmpty()
                  && mentioned.isPrice()
                  && (!mentioned.energy().isEmpty() || Unit.parse(cell) != null)
              : !mentioned.isPrice() && Unit.parse(cell) != null;
      // The kW in "Connection;100;kW" is that of a rating, and says nothing of the rows.
      boolean isRating = mentioned.isPower() && Numeral.parse(before) != null;
      unit = counts && !isRating ? unit.or(mentioned) : unit;
      before = cell;
    }
    return unit.or(quantity.publishedUnit(table));
  }

  private Unit priceUnit(Unit stated) {
    if (quantity.isReservePrice() && !stated.power().isEmpty()) {
      // A price for each kW and hour converts as one for each kWh does.

      return new Unit(stated.power() + "h", "", stated.money(), stated.currency());
    }
    boolean isSlope = quantity.concept() == ColumnMeaning.SLOPE;
    if (!stated.energy().isEmpty() && (isSlope || stated.power().isEmpty())) {
      boolean mayBeCents =
          !isSlope
              && stated.equals(Unit.KWH)
              && choice.unit().isUnknown()
              && table.publisher().unit().isUnknown()
              && !ColumnName.key(name().text()).equals(ColumnName.key(quantity.plainName()));
      if (mayBeCents
          && NumberColumn.typicalSize(table, track.column(), marks) > MOST_PLAUSIBLE_PER_KWH) {
        // A column that calls itself a price per kWh may well be in yen or rupees.
        if (!name().has(ColumnMeaning.PRICE)) {
          throw askForUnit(", whose size suggests cents", List.of("cents/kWh"));
        }
        table.warn(
            "gives no currency for %s, whose size suggests cents. It was not read as cents. If it is in cents, set %s."
                .formatted(UserText.quote(track.label(table)), flagWithUnit("cents/kWh")));
      }
      return stated;
    }
    double size = NumberColumn.typicalSize(table, track.column(), marks);
    if ((!stated.power().isEmpty() && !isSlope)
        || (stated.money() != Unit.Money.HUNDREDTHS && size > MOST_PLAUSIBLE_PER_KWH)) {
      String money = stated.currency().isEmpty() ? "EUR" : stated.currency();
      throw askForUnit(
          " as a price of energy",
          List.of(money + "/MWh", money + "/kWh", money.equals("EUR") ? "ct/kWh" : "cents/kWh"));
    }
    if (!isSlope && stated.money() != Unit.Money.HUNDREDTHS) {
      warnOfAssumption("per kWh", "EUR/MWh");
    }
    return new Unit("kWh", stated.power(), stated.money(), stated.currency());
  }

  private Unit loadUnit(Unit stated) {
    if (stated.isPower() || stated.isEnergy()) {
      return stated;
    }
    ColumnName name = table.name(track.column());
    if (stated.isUnknown() && Lookalikes.areBilledAlike(table, name)) {
      warnOfAssumption("in kWh, like the gas or heat beside it", "kW");
      return Unit.KWH;
    }
    boolean isCalledPower =
        name.has(ColumnMeaning.POWER, ColumnMeaning.VALUE, quantity.concept())
            && !name.has(ColumnMeaning.ENERGY, ColumnMeaning.METER);
    if (!stated.isUnknown() || !isCalledPower) {
      boolean mayBeWatts =
          NumberColumn.typicalSize(table, track.column(), marks) >= LEAST_PLAUSIBLE_WATTS;
      throw askForUnit(
          " as a power or an energy",
          name.has(ColumnMeaning.METER)
              ? List.of("kWh", "Wh")
              : mayBeWatts ? List.of("kW", "kWh", "W", "Wh", "MW") : List.of("kW", "kWh", "MW"));
    }
    warnOfAssumption("in kW", "MW");
    return Unit.KW;
  }

  private void warnOfAssumption(String assumed, String other) {
    table.warn(
        "gives no unit for %s, which was read %s. If that is wrong, say so, as with %s."
            .formatted(
                UserText.quote(track.label(table)),
                assumed,
                quantity.flagFor(track.label(table) + ":" + other)));
  }
}

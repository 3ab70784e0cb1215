package org.flexhedra.formats.read.internal.series;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.cells.Numeral;
import org.flexhedra.formats.read.internal.cells.Span;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.columns.DecimalMarks;
import org.flexhedra.formats.read.internal.columns.NumberColumn;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/**
 * Turns a table with a column for each hour, date, weekday or month into one with a row for each.
 */
final class WideTables {
  private static final int FEWEST_HOURS = 23;
  private static final int FEWEST_CLOCKS = 3;
  private static final Pattern NUMBERED =
      Pattern.compile(
          "(?i)(?:h|he|hb|hr|hour|hour"
              + " ending|stunde|hora|heure|uur|p|period|sp|hh|q|qh|interval|kwh|value)?["
              + " _.]*(\\d{1,3} ?[ab*]?)h?");

  private final Table table;
  private final List<Integer> wide = new ArrayList<>();
  private final List<String> labels = new ArrayList<>();

  private WideTables(Table table) {
    this.table = table;
  }

  /** The table in long form, or itself if it is not wide or the user names one of its columns. */
  static Table lengthened(Table table, Choice choice) {
    WideTables finder = new WideTables(table);
    String heading = finder.heading();
    boolean isChosen =
        choice.hasName()
            && finder.wide.stream().anyMatch(column -> choice.fit(table.name(column).text()) > 1);
    return heading.isEmpty() || isChosen ? table : finder.lengthened(heading);
  }

  private Table lengthened(String heading) {
    List<Integer> kept =
        table.columns(name -> true).stream()
            .filter(column -> !wide.contains(column))
            .filter(
                column ->
                    !NumberColumn.hasNumbers(table, column)
                        || table
                            .name(column)
                            .has(
                                ColumnMeaning.ID,
                                ColumnMeaning.DATE,
                                ColumnMeaning.TIME,
                                ColumnMeaning.HOUR,
                                ColumnMeaning.PERIOD,
                                ColumnMeaning.START,
                                ColumnMeaning.END,
                                ColumnMeaning.YEAR,
                                ColumnMeaning.MONTH)
                        || (column == 0 && table.name(column).unit().isUnknown()))
            .toList();
    List<String> names =
        new ArrayList<>(
            kept.stream()
                .map(
                    column ->
                        table.name(column).text().isEmpty() && heading.equals("date")
                            ? "time"
                            : table.name(column).text())
                .toList());
    names.addAll(List.of(heading, valueName(heading)));
    return table.reshaped(
        names,
        "with a column for each "
            + (heading.equals("date")
                ? "date"
                : heading.endsWith("s") ? "set of " + heading : "time of day"),
        (visitor, progress) -> {
          if (heading.equals("date")) {
            // Day by day, since a repeated hour is read by its order.
            List<Row> hours = new ArrayList<>();
            table.scan(row -> !Cells.hasDigit(row.text(0)) || hours.add(row), progress);
            for (int index = 0; index < wide.size(); index++) {
              for (Row row : hours) {
                if (!visitor.test(row(row, kept, index))) {
                  return;
                }
              }
            }
          } else {
            table.scan(
                row ->
                    isSummary(row)
                        || IntStream.range(0, wide.size())
                            .allMatch(index -> visitor.test(row(row, kept, index))),
                progress);
          }
        });
  }

  private boolean isSummary(Row row) {
    return table.repeatsHeader(row)
        || wide.stream().noneMatch(column -> Cells.hasDigit(row.text(column)))
        || (!Cells.hasDigit(row.text(0))
            && new ColumnName(row.text(0))
                .has(
                    ColumnMeaning.TOTAL,
                    ColumnMeaning.DECOY,
                    ColumnMeaning.MAX,
                    ColumnMeaning.MIN));
  }

  private Row row(Row row, List<Integer> kept, int index) {
    if (table.overflows(row)) {
      throw table.source().refusal(row.line(), table.overflow(row) + ".");
    }
    List<String> cells = new ArrayList<>(kept.stream().map(row::text).toList());
    cells.addAll(List.of(labels.get(index), row.text(wide.get(index))));
    return Row.of(
        row.line(),
        cells,
        at ->
            at != kept.size()
                && row.isTypedNumber(at < kept.size() ? kept.get(at) : wide.get(index)));
  }

  /** Finds the wide columns, and names the column that their headings will make; or returns "". */
  private String heading() {
    if (collect(FEWEST_CLOCKS, name -> isClock(name) ? name : "")) {
      boolean marksEnds =
          Span.parse(labels.get(0)) == null
              && secondOfDay(labels.get(0)) > 0
              && secondOfDay(labels.get(labels.size() - 1)) % Stamp.DAY_SECONDS == 0;
      if (marksEnds) {
        labels.set(labels.size() - 1, "24:00");
      }
      return marksEnds ? "time ending" : "time";
    }
    if (collect(
        FEWEST_HOURS,
        name -> {
          Matcher number = NUMBERED.matcher(name);
          return number.matches() ? number.group(1) : "";
        })) {
      return Periods.number(labels.get(0)) == 0 ? "hour" : "period";
    }
    if (collect(2, name -> Stamp.isDated(name) ? name : "")) {
      return "date";
    }
    Weekdays weekdays =
        new Weekdays(table.names().stream().map(WideTables::withoutQuantity).toList());
    if (collect(2, name -> weekdays.names(withoutQuantity(name)) ? withoutQuantity(name) : "")
        && coversWeek(weekdays)) {
      return "days";
    }
    return collect(
            2,
            name ->
                !Cells.hasDigit(name) && Months.names(withoutQuantity(name))
                    ? withoutQuantity(name)
                    : "")
        ? "months"
        : "";
  }

  // Areas such as FR and SA only look like days.
  private boolean coversWeek(Weekdays weekdays) {
    return labels.stream().flatMap(label -> weekdays.parse(label).stream()).distinct().count() >= 5;
  }

  private boolean collect(int fewest, UnaryOperator<String> labelOf) {
    wide.clear();
    labels.clear();
    for (int column : table.columns(name -> true)) {
      String label = labelOf.apply(withoutUnit(table.name(column).text()));
      if (!label.isEmpty()) {
        wide.add(column);
        labels.add(label);
      }
    }
    return wide.size() >= fewest;
  }

  /** The values' name, with the unit of their headings, or of a sum or a mean that fits them. */
  private String valueName(String heading) {
    String first = table.name(wide.get(0)).text();
    String unit = first.substring(withoutUnit(first).length()).strip();
    unit =
        unit.isEmpty() && table.name(wide.get(0)).unit().isEnergy()
            ? table.name(wide.get(0)).unit().asMeasure()
            : unit;
    for (int column :
        table.columns(name -> !name.unit().isUnknown() || !name.strangeUnit().isEmpty())) {
      if (unit.isEmpty() && !wide.contains(column) && summarises(column)) {
        String name = table.name(column).text();
        unit = name.substring(Math.max(0, Math.max(name.indexOf('('), name.indexOf('['))));
      }
    }
    // With no unit, half an hour's value is as often kWh as kW, so its name must not suggest one.
    boolean isShort = wide.size() > 25 && !heading.equals("date");
    boolean isGeneration =
        table.columns(ColumnRanks::isGeneration).stream().anyMatch(this::summarises);
    return ((isGeneration ? "generation " : isShort && unit.isEmpty() ? "values " : "value ")
            + unit)
        .strip();
  }

  private boolean summarises(int column) {
    DecimalMarks marks = new DecimalMarks(table, wide);
    for (Row row : table.sample(column)) {
      DoubleSummaryStatistics values =
          wide.stream()
              .mapToDouble(at -> number(marks, row, at))
              .filter(Double::isFinite)
              .summaryStatistics();
      double fitting =
          table.name(column).unit().isEnergy() && !table.name(column).has(ColumnMeaning.DECOY)
              ? values.getSum()
              : values.getAverage();
      if (Math.abs(number(marks, row, column) - fitting) > 0.02 * Math.abs(fitting) + 0.005) {
        return false;
      }
    }
    return NumberColumn.hasNumbers(table, column);
  }

  private static double number(DecimalMarks marks, Row row, int column) {
    Numeral number = Numeral.parse(row.text(column));
    return number == null ? Double.NaN : marks.value(number, row, column);
  }

  private static String withoutUnit(String name) {
    return name.replaceFirst("\\s*[(\\[].*", "");
  }

  private static String withoutQuantity(String name) {
    return withoutUnit(name)
        .replaceAll("(?i)price|rate|preis|tariff?", "")
        .replace('_', ' ')
        .strip();
  }

  private static boolean isClock(String name) {
    Span span = Span.parse(name);
    return span != null ? !span.from().hasDate() : name.contains(":") && secondOfDay(name) >= 0;
  }

  private static int secondOfDay(String name) {
    Stamp stamp = Span.clockOrHour(name);
    return stamp == null ? -1 : stamp.secondOfDay();
  }
}

package org.flexhedra.formats.read.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.flexhedra.formats.read.internal.cells.Numeral;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Unit;
import org.jspecify.annotations.Nullable;

/**
 * A header of several rows, as inverters and loggers write it: devices, channels, types and units.
 * A column's name is made of the rows that tell the columns apart, and of its unit.
 */
final class StackedHeader {
  private static final int MOST_ROWS = 10;
  private static final int DIGITS_OF_A_SERIAL_NUMBER = 6;
  private static final Pattern BRACKETED = Pattern.compile("[(\\[](.*)[)\\]]");

  private StackedHeader() {}

  /** The header with the rows next to {@code rows[index]} that belong to it, if there are any. */
  static Header around(List<Row> rows, int index, Header plain) {
    int data = index + 1;
    while (data < rows.size() && data - index < MOST_ROWS && isHeading(rows.get(data))) {
      data++;
    }
    if (data == rows.size() || rows.get(data).filled().stream().noneMatch(Stamp::isDated)) {
      return plain;
    }
    Row firstData = rows.get(data);
    int width =
        Math.max(rows.get(index).width(), Math.min(firstData.width(), plain.names().size()));
    int time =
        IntStream.range(0, width)
            .filter(
                column ->
                    Numeral.parse(firstData.text(column)) == null
                        && Stamp.isDated(firstData.text(column)))
            .findFirst()
            .orElse(0);
    List<Integer> values =
        IntStream.range(0, width)
            .filter(column -> column != time && holdsNumbers(rows, index, column))
            .boxed()
            .toList();
    List<String> names = values.stream().map(plain.names()::get).toList();
    boolean areAlike = names.stream().distinct().count() < names.size();
    boolean areUnits = isUnits(rows.get(index), values);
    int top = index;
    while ((areAlike || areUnits || rows.get(index).text(time).isEmpty())
        && top > 0
        && index - top < MOST_ROWS
        && continues(rows.get(top - 1), rows.get(top), values, time, width)) {
      top--;
    }
    // Two columns may as well stand below "Meter,17".
    if (top < index
        && width == 2
        && !rows.get(index - 1).text(time).isEmpty()
        && !BRACKETED.matcher(rows.get(index).text(1 - time)).matches()) {
      top = index;
    }
    boolean hasMoreBelow =
        rows.subList(index + 1, data).stream()
            .anyMatch(
                row ->
                    row.line() > plain.lastLine()
                        && !row.text(0).startsWith("#")
                        && !new ColumnName(row.text(0)).has(ColumnMeaning.TOTAL));
    if (values.isEmpty() || (top == index && !hasMoreBelow)) {
      return plain;
    }
    List<Row> stack = rows.subList(top, data);
    Row own = top == index ? rows.get(index) : null;
    List<String> joined =
        IntStream.range(0, width)
            .mapToObj(
                column ->
                    values.contains(column)
                        ? valueName(stack, column, values, own)
                        : otherName(stack, column, time))
            .toList();
    return new Header(joined, rows.get(data - 1).line(), plain.preamble(), plain.score());
  }

  private static String valueName(
      List<Row> stack, int column, List<Integer> values, @Nullable Row own) {
    List<String> pieces = new ArrayList<>();
    String unit = "";
    for (Row row : stack) {
      String cell = row.text(column);
      // A device's name stands once, above the first of its channels.
      for (int left = column - 1;
          cell.isEmpty() && row.equals(stack.get(0)) && values.contains(left);
          left--) {
        cell = row.text(left);
      }
      if (isUnits(row, values)) {
        unit =
            row.text(column).isEmpty()
                ? unit
                : " (" + BRACKETED.matcher(cell).replaceFirst("$1") + ")";
      } else if (!cell.isEmpty()
          && (row.equals(own)
              || values.size() == 1
              || values.stream().map(row::text).distinct().count() > 1)) {
        pieces.add(cell);
      }
    }
    return (String.join(Choice.PIECES, pieces) + unit).strip();
  }

  /** Beside the values, a row has its own label, as "Unit", so only a name of times counts. */
  private static String otherName(List<Row> stack, int column, int time) {
    List<String> cells =
        stack.stream().map(row -> row.text(column)).filter(cell -> !cell.isEmpty()).toList();
    List<String> times =
        cells.stream()
            .filter(
                cell -> {
                  ColumnName name = new ColumnName(cell);
                  return name.isStart()
                      || name.isEnd()
                      || name.has(ColumnMeaning.DATE, ColumnMeaning.TIME)
                      || name.zone() != null;
                })
            .toList();
    return !times.isEmpty()
        ? String.join(" ", times)
        : cells.isEmpty() ? "" : cells.get(column == time ? cells.size() - 1 : 0);
  }

  private static boolean continues(
      Row above, Row below, List<Integer> values, int time, int width) {
    return above.line() + 1 == below.line()
        && isHeading(above)
        && above.cells().size() >= width
        && above.width() <= width
        && values.stream().anyMatch(column -> !above.text(column).isEmpty())
        && (above.text(time).isEmpty() || above.width() == width);
  }

  private static boolean isUnits(Row row, List<Integer> values) {
    List<String> cells = values.stream().map(row::text).filter(cell -> !cell.isEmpty()).toList();
    return cells.stream().anyMatch(cell -> Unit.parse(cell) != null)
        && cells.stream()
            .allMatch(
                cell ->
                    cell.length() < 5
                        || Unit.parse(cell) != null
                        || BRACKETED.matcher(cell).matches());
  }

  private static boolean holdsNumbers(List<Row> rows, int index, int column) {
    return rows.stream()
        .skip(index + 1L)
        .filter(row -> !isHeading(row))
        .anyMatch(row -> Numeral.parse(row.text(column)) != null);
  }

  // A row of data whose time is broken must be refused, and not vanish into the header.
  private static boolean isHeading(Row row) {
    return row.filled().stream()
        .allMatch(
            cell ->
                cell.matches("\\d{" + DIGITS_OF_A_SERIAL_NUMBER + ",}")
                    || (Numeral.parse(cell) == null && !Stamp.isDated(cell))
                    || isName(cell));
  }

  private static boolean isName(String cell) {
    return Character.isLetter(cell.charAt(0)) && !Stamp.isDated(cell);
  }
}

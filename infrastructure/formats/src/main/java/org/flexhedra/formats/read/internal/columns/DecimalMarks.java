package org.flexhedra.formats.read.internal.columns;

import java.util.List;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.internal.cells.Numeral;
import org.flexhedra.formats.read.internal.cells.Span;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/**
 * A table's decimal mark. Most numbers show their own. The first that does not, such as {@code
 * 1,234}, starts a search for one that does.
 */
public final class DecimalMarks {
  private static final String FLAG =
      "Set " + Option.DECIMAL.setTo("point") + " or " + Option.DECIMAL.setTo("comma") + ".";
  private static final int PROOFS_FROM_OTHER_COLUMNS = 3;

  private final Table table;
  private final List<Integer> columns;
  private final char stated;
  private char settled;
  private String point = "";
  private String comma = "";
  private String ambiguous = "";

  /** Prepares to read these columns, which must all use the same mark. */
  public DecimalMarks(Table table, List<Integer> columns) {
    this.table = table;
    this.columns = columns;
    this.stated = table.hints().decimalMark();
  }

  /** The mark, as the end of a description, if it is worth a word. */
  public String describe() {
    return stated == ',' || settled == ',' || !comma.isEmpty() ? "; decimal comma" : "";
  }

  /** The value of a number in a cell, or NaN if it contradicts the user's mark. */
  public double value(Numeral number, Row row, int column) {
    if (row.isTypedNumber(column)) {
      return number.ifPoint();
    }
    if (stated != 0) {
      return number.with(stated);
    }
    char mark = note(number, row, column);
    if (number.isAmbiguous()) {
      if (settled == 0) {
        ambiguous = example(row, column);
        settled = settle(row, column);
      }
      mark = settled;
    }
    if (settled != 0 && !(settled == '.' ? comma : point).isEmpty()) {
      throw table
          .source()
          .refusal(
              "has a decimal %s in %s, but its other numbers have the other mark, so %s is unclear. %s"
                  .formatted(
                      settled == '.' ? "comma" : "point",
                      settled == '.' ? comma : point,
                      ambiguous,
                      FLAG));
    }
    return number.with(mark);
  }

  private char note(Numeral number, Row row, int column) {
    char mark = number.provenMark();
    if (mark == '.' && point.isEmpty()) {
      point = example(row, column);
    } else if (mark == ',' && comma.isEmpty()) {
      comma = example(row, column);
    }
    return mark;
  }

  private char settle(Row row, int column) {
    table.head().forEach(this::search);
    boolean pointIsUsual = table.writesDecimalPoints() && row.text(column).contains(".");
    if (point.isEmpty() && comma.isEmpty() && !pointIsUsual) {
      table.scan(this::search);
    }
    if (!point.isEmpty() || !comma.isEmpty() || pointIsUsual) {
      return comma.isEmpty() || !point.isEmpty() ? '.' : ',';
    }
    char elsewhere = markOfOtherColumns();
    if (elsewhere == 0 && row.text(column).contains(",") && isContinental()) {
      return ',';
    }
    if (elsewhere == 0) {
      throw table
          .source()
          .refusal(
              row.line(),
              "the mark in %s can be for decimals or for thousands, and no other number settles it. %s"
                  .formatted(UserText.quote(row.text(column)), FLAG));
    }
    return elsewhere;
  }

  /** Notes the marks that a row proves, and says whether to search on. */
  private boolean search(Row row) {
    for (int column : columns) {
      Numeral number = row.isTypedNumber(column) ? null : Numeral.parse(row.text(column));
      if (number != null && !table.overflows(row)) {
        note(number, row, column);
      }
    }
    return point.isEmpty() && comma.isEmpty();
  }

  /** Only English puts commas between thousands, and it has neither these dates nor these names. */
  private boolean isContinental() {
    for (String cell : table.head().get(0).filled()) {
      Span span = Span.parse(cell);
      Stamp stamp = span == null ? Stamp.parse(cell) : span.from();
      if (stamp != null && stamp.form() == Stamp.Form.DOTTED) {
        return true;
      }
    }
    return table.separator() != ',' && !table.columns(ColumnName::isContinental).isEmpty();
  }

  private char markOfOtherColumns() {
    int points = 0;
    int commas = 0;
    for (Row row : table.head()) {
      for (int column = 0; column < row.width(); column++) {
        Numeral number = row.isTypedNumber(column) ? null : Numeral.parse(row.text(column));
        char mark = number == null || !number.beside().isEmpty() ? 0 : number.provenMark();
        points += mark == '.' ? 1 : 0;
        commas += mark == ',' ? 1 : 0;
      }
    }
    if (Math.min(points, commas) > 0 || points + commas < PROOFS_FROM_OTHER_COLUMNS) {
      return 0;
    }
    return points > 0 ? '.' : ',';
  }

  private static String example(Row row, int column) {
    return UserText.quote(row.text(column)) + " on line " + row.line();
  }
}

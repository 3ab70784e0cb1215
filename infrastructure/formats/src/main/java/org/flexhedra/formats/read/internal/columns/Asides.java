package org.flexhedra.formats.read.internal.columns;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.cells.Span;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/**
 * Tells totals, comments and footers from data that is faulty. Whether a row is a footer shows only
 * when no data follows it, so the verdict on such a row waits.
 */
public final class Asides {
  private static final int LONGEST_FOOTER_ROWS = 50;

  private final Table table;
  private final List<Integer> timeColumns;
  private final int idColumn;
  private final BiConsumer<Row, String> onFault;
  private final List<Waiting> waiting = new ArrayList<>();
  private int count;
  private String first = "";

  private record Waiting(Row row, String reason) {}

  /**
   * Prepares for one pass.
   *
   * @param idColumn the column of ids, or -1
   * @param onFault is told, in order, each faulty row of data and its reason
   */
  public Asides(
      Table table, List<Integer> timeColumns, int idColumn, BiConsumer<Row, String> onFault) {
    this.table = table;
    this.timeColumns = timeColumns.stream().filter(column -> column >= 0).toList();
    this.idColumn = idColumn;
    this.onFault = onFault;
  }

  /** Takes a row that could not be read. */
  public void reject(Row row, String reason) {
    boolean timeless = timeColumns.stream().noneMatch(column -> isTime(row.text(column)));
    if (timeless && (table.repeatsHeader(row) || isLabelled(row))) {
      leaveOut(row);
    } else if (timeless && mayBeFooter(row) && waiting.size() < LONGEST_FOOTER_ROWS) {
      waiting.add(new Waiting(row, reason));
    } else {
      dataFollows();
      onFault.accept(row, reason);
    }
  }

  /** Notes that a row of data has come, so that those before it were no footer. */
  public void dataFollows() {
    if (!waiting.isEmpty()) {
      waiting.forEach(each -> onFault.accept(each.row, each.reason));
      waiting.clear();
    }
  }

  /** Ends the pass, with a warning if any row was left out. */
  public void finish() {
    waiting.forEach(each -> leaveOut(each.row));
    if (count > 0) {
      table.warn(
          count == 1
              ? "has a total or a note that was left out: " + first + "."
              : "has " + count + " totals or notes that were left out, such as " + first + ".");
    }
  }

  private void leaveOut(Row row) {
    if (count++ == 0) {
      first = UserText.quote(String.join(" ", row.filled())) + " on line " + row.line();
    }
  }

  private static boolean isLabelled(Row row) {
    String label = row.filled().get(0);
    ColumnName name = new ColumnName(label);
    return (label.startsWith("#") && !(label.length() > 1 && Cells.isDigit(label.charAt(1))))
        || name.has(ColumnMeaning.TOTAL);
  }

  private boolean mayBeFooter(Row row) {
    for (int column : timeColumns) {
      String cell = row.text(column);
      if (!cell.isEmpty() && Cells.isDigit(cell.charAt(0)) && !isCount(row, cell)) {
        return false;
      }
    }
    long labels = timeColumns.stream().distinct().filter(at -> !row.text(at).isEmpty()).count();
    return row.filled().size() <= 2 || (row.text(idColumn).isEmpty() && labels <= 1);
  }

  // "120 rows" and "Rows,120" are footers, where "2026-01-1" is a time that was cut short.
  private static boolean isCount(Row row, String cell) {
    return cell.indexOf('-') < 0
        && cell.indexOf(':') < 0
        && cell.indexOf('/') < 0
        && row.filled().size() <= 2;
  }

  private static boolean isTime(String cell) {
    Stamp stamp = Stamp.parse(cell);
    return stamp != null ? stamp.hasDate() || cell.indexOf(':') > 0 : Span.parse(cell) != null;
  }
}

package org.flexhedra.formats.read.internal.series;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.columns.NumberColumn;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Concept;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/** The series that share a table's rows: one for each price area, auction or payment method. */
final class Groups {
  private static final int MOST = 1000;
  private static final String LATER_AUCTION = "sequence ";

  private final Table table;
  private final List<Integer> columns;

  Groups(Table table) {
    this.table = table;
    this.columns =
        table
            .columns(name -> name.has(Concept.GROUP, Concept.SEQUENCE) && name.unit().isUnknown())
            .stream()
            .filter(
                at ->
                    table.name(at).has(Concept.SEQUENCE)
                        ? isAuctions(at)
                        : !NumberColumn.hasNumbers(table, at))
            .toList();
  }

  /** Whether a group is an auction other than the day-ahead one. */
  static boolean isSecondChoice(List<String> group) {
    return group.stream()
        .anyMatch(label -> label.startsWith(LATER_AUCTION) || label.startsWith("intraday"));
  }

  List<Integer> columns() {
    return columns;
  }

  /** The labels of a row's group, which are none if the table has one series. */
  List<String> of(Row row) {
    List<String> labels = new ArrayList<>(columns.size());
    for (int column : columns) {
      String label =
          table.name(column).has(Concept.SEQUENCE) ? auction(row.text(column)) : row.text(column);
      if (!label.isEmpty()) {
        labels.add(label);
      }
    }
    return labels;
  }

  /** Every group among the rows that have a time in this column. */
  List<List<String>> all(int timeColumn) {
    Set<List<String>> groups = new LinkedHashSet<>();
    if (!columns.isEmpty()) {
      table.scan(
          row -> {
            if (Cells.hasDigit(row.text(timeColumn))
                && groups.add(of(row))
                && groups.size() > MOST) {
              throw table
                  .source()
                  .refusal(
                      "has more than 1,000 different series in "
                          + table.listed(columns)
                          + ". Keep the rows of one.");
            }
            return true;
          });
    }
    return groups.isEmpty() ? List.of(List.of()) : List.copyOf(groups);
  }

  // A column that merely counts the rows may be called a sequence too.
  private boolean isAuctions(int column) {
    List<Row> sample = table.sample(column);
    long distinct = sample.stream().map(row -> row.text(column)).distinct().count();
    return distinct == 1
        || distinct < sample.size()
        || sample.stream().anyMatch(row -> ColumnName.key(row.text(column)).contains("sequence"));
  }

  private static String auction(String cell) {
    String number = ColumnName.key(cell).replace("sequence", "");
    if (number.isEmpty() || number.equals("1") || number.equals("without")) {
      return "";
    }
    return Cells.wholeNumber(number) >= 0 ? LATER_AUCTION + number : cell;
  }
}

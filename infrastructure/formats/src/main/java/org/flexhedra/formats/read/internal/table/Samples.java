package org.flexhedra.formats.read.internal.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.flexhedra.formats.read.internal.cells.Cells;

/** A table's first rows, and for a column that is empty in those, the first rows that fill it. */
final class Samples {
  private static final int HEAD_ROWS = 200;
  private static final int ENOUGH_ROWS = 20;

  private final Consumer<Predicate<Row>> scanner;
  private final List<Row> head = new ArrayList<>();
  private final Map<Integer, List<Row>> byColumn = new HashMap<>();
  private final int width;
  private boolean searchedToEnd;

  Samples(Consumer<Predicate<Row>> scanner, int width) {
    this.scanner = scanner;
    this.width = width;
    scanner.accept(row -> head.add(row) && head.size() < HEAD_ROWS);
  }

  List<Row> head() {
    return head;
  }

  List<Row> of(int column) {
    List<Row> sample = byColumn.computeIfAbsent(column, at -> inHead(hasValue(at)));
    return isSettled(sample) || searchedToEnd ? sample : search(column);
  }

  List<Row> first(Predicate<Row> test) {
    List<Row> rows = inHead(test);
    if (!isSettled(rows)) {
      rows.clear();
      scanner.accept(row -> !test.test(row) || (rows.add(row) && rows.size() < ENOUGH_ROWS));
    }
    return rows;
  }

  /** One pass fills every sparse column, so that many empty ones cost no more than one. */
  private List<Row> search(int wanted) {
    Map<Integer, List<Row>> sparse = new HashMap<>();
    for (int column = 0; column < width; column++) {
      if (!isSettled(inHead(hasValue(column)))) {
        sparse.put(column, new ArrayList<>());
      }
    }
    List<Row> sample = sparse.getOrDefault(wanted, List.of());
    scanner.accept(
        row -> {
          sparse.forEach(
              (column, rows) -> {
                if (rows.size() < ENOUGH_ROWS && !Cells.isMissing(row.text(column))) {
                  rows.add(row);
                }
              });
          return sample.size() < ENOUGH_ROWS;
        });
    searchedToEnd = sample.size() < ENOUGH_ROWS;
    byColumn.putAll(sparse);
    return sample;
  }

  private boolean isSettled(List<Row> sample) {
    return sample.size() >= ENOUGH_ROWS || head.size() < HEAD_ROWS;
  }

  private List<Row> inHead(Predicate<Row> test) {
    return new ArrayList<>(head.stream().filter(test).toList());
  }

  private static Predicate<Row> hasValue(int column) {
    return row -> !Cells.isMissing(row.text(column));
  }
}

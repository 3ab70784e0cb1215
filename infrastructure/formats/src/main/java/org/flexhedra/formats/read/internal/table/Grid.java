package org.flexhedra.formats.read.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import org.flexhedra.formats.read.internal.source.Source;

/** A container's rows, titles and header included. It can be scanned many times. */
interface Grid {
  /** The container and its dialect, for people. */
  String description();

  /** Shows the visitor each row that has text, until it returns false. */
  void scan(Predicate<Row> visitor, DoubleConsumer progress);

  /** What the user should know about the container, as far as it has been read. */
  default List<String> warnings() {
    return List.of();
  }

  /** The field separator, or 0 if the container has none. */
  default char separator() {
    return 0;
  }

  /** Whether, with no sign to the contrary, the point in {@code 1.234} is a decimal mark. */
  default boolean writesDecimalPoints() {
    return separator() == ',';
  }

  /** The days to add to a serial date, for a workbook that counts from 1904. */
  default int serialShiftDays() {
    return 0;
  }

  default List<Row> firstRows(int count) {
    List<Row> rows = new ArrayList<>();
    scan(row -> rows.add(row) && rows.size() < count, Source.UNWATCHED);
    return rows;
  }
}

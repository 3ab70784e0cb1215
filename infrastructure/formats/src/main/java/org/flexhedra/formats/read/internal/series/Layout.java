package org.flexhedra.formats.read.internal.series;

import java.util.List;
import org.flexhedra.domain.time.Series;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.table.Row;

/** A way in which a table's rows make a series. */
interface Layout {
  Values values();

  /** The columns in which a row of data has a time. */
  List<Integer> timeColumns();

  /**
   * Takes a row.
   *
   * @throws BadCellException if it cannot be read
   */
  void add(Row row);

  Series build();

  /** The columns, units and times, for people, around a description of the values. */
  String describe(String ofValues);
}

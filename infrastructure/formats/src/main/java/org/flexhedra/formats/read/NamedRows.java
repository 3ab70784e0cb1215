package org.flexhedra.formats.read;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.formats.read.internal.columns.FixedColumns;
import org.flexhedra.formats.read.internal.table.Hints;

/**
 * A table whose columns have fixed names, read as texts for the caller to judge.
 *
 * @param warnings what was assumed in reading the file
 */
@Internal
public record NamedRows(List<Line> lines, List<String> warnings) {
  /** A row's cells by their columns' names, and the number of its line in the file. */
  public record Line(int number, Map<String, String> cells) {}

  /**
   * Reads a table that has the first two of {@code columns}, and no column beside those in the
   * list.
   *
   * @throws org.flexhedra.domain.InvalidInputException also if it has no row, or more than {@code
   *     mostRows}
   */
  public static NamedRows read(Input input, List<String> columns, int mostRows) {
    FixedColumns rows =
        new FixedColumns(
            input.source(), new Hints(ZoneOffset.UTC, null, (char) 0, null, null, ""), columns);
    List<Line> lines = new ArrayList<>();
    rows.forEach(mostRows, (row, cells) -> lines.add(new Line(row.line(), cells)));
    return new NamedRows(lines, rows.table.warnings());
  }
}

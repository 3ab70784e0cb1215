package org.flexhedra.formats.read;

import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.formats.read.internal.sessions.Request;
import org.flexhedra.formats.read.internal.table.Table;
import org.flexhedra.formats.read.internal.table.Tables;

/**
 * The sheets and columns that a user could choose from, in a log that may not be readable yet. Each
 * list is empty where it cannot be told.
 */
@Internal
public record LogLayout(List<String> sheets, List<String> columns) {
  public static LogLayout of(Input input, SessionOptions options) {
    return new LogLayout(
        orNone(() -> Tables.sheetsOf(input.source())),
        orNone(() -> tableOf(input, options).names()));
  }

  /** The columns that are not empty, and have nothing but some of these values. */
  public static List<String> columnsWithOnly(
      Set<String> values, Input input, SessionOptions options) {
    Table table = tableOf(input, options);
    BitSet filled = new BitSet();
    BitSet other = new BitSet();
    int width = table.names().size();
    table.scan(
        row -> {
          if (!table.overflows(row) && !table.repeatsHeader(row)) {
            for (int column = other.nextClearBit(0);
                column < width;
                column = other.nextClearBit(column + 1)) {
              if (!row.text(column).isEmpty()) {
                (values.contains(row.text(column)) ? filled : other).set(column);
              }
            }
          }
          return other.cardinality() < width;
        });
    filled.andNot(other);
    return orNone(() -> filled.stream().mapToObj(table.names()::get).toList());
  }

  private static Table tableOf(Input input, SessionOptions options) {
    Request request = options.request();
    return Tables.openLog(input.source(), request.hints(), List.copyOf(request.choices().values()));
  }

  /** Reading the log itself gives the same refusal. */
  private static List<String> orNone(Supplier<List<String>> names) {
    try {
      return names.get().stream().filter(name -> !name.isBlank()).distinct().toList();
    } catch (InvalidInputException unreadable) {
      return List.of();
    }
  }
}

package org.flexhedra.formats.read;

import java.util.List;
import java.util.function.Supplier;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;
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
        orNone(() -> Tables.openLog(input.source(), options.request().hints(), List.of()).names()));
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

package org.flexhedra.documents;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.formats.internal.FormulaGuard;
import org.flexhedra.service.ListPage;
import org.jspecify.annotations.Nullable;

/** Our own CSV tables as rows of named cells. A cell is a text, a number or null. */
final class CsvRows {
  private static final Set<String> TEXT_COLUMNS =
      Set.of(
          "id",
          "start",
          "end",
          "arrival",
          "departure",
          "action",
          "reason",
          "month",
          "strategy",
          "period",
          "item",
          "member",
          "fleet_id",
          "unit");

  private CsvRows() {}

  /** Some rows of a table, or of one car's rows in it. The stream is closed. */
  static List<Map<String, @Nullable Object>> of(
      InputStream csv, Optional<String> car, ListPage slice) {
    Optional<String> stored = car.map(FormulaGuard::added);
    return read(
        csv,
        rows ->
            slice
                .of(rows.filter(row -> stored.isEmpty() || row.findField("id").equals(stored)))
                .stream()
                .map(CsvRows::cells)
                .toList());
  }

  /** What a reader makes of a table's rows as they stream by. The stream is closed. */
  static <T> T read(InputStream csv, Function<Stream<NamedCsvRecord>, T> reader) {
    try (CsvReader<NamedCsvRecord> table = CsvReader.builder().ofNamedCsvRecord(csv)) {
      return reader.apply(table.stream());
    } catch (IOException damaged) {
      throw new UncheckedIOException(damaged);
    }
  }

  private static Map<String, @Nullable Object> cells(NamedCsvRecord row) {
    Map<String, @Nullable Object> cells = new LinkedHashMap<>();
    for (String column : row.getHeader()) {
      String cell = row.getField(column);
      cells.put(
          column,
          isText(column) || cell.equals(Phases.DC.toString())
              ? FormulaGuard.removed(cell)
              : cell.isEmpty() ? null : new BigDecimal(cell));
    }
    return cells;
  }

  private static boolean isText(String column) {
    return TEXT_COLUMNS.contains(column)
        || Stream.of(Detail.values())
            .anyMatch(
                detail ->
                    Set.of(
                                Detail.Type.TEXT,
                                Detail.Type.TIME,
                                Detail.Type.ROTATION,
                                Detail.Type.CURVE)
                            .contains(detail.type())
                        && detail.column().equals(column));
  }
}

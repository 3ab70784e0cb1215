package org.flexhedra.formats.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/** The one dialect of CSV that Flexhedra writes: UTF-8, commas and line feeds. */
public final class Csv {
  private static final String FORMULA_STARTS = "=+-@\t\r";

  private Csv() {}

  /** A file with this header, and the records that {@code rows} writes. */
  public static Content of(List<String> header, Consumer<CsvWriter> rows) {
    return out -> {
      CsvWriter csv =
          CsvWriter.builder()
              .lineDelimiter(LineDelimiter.LF)
              .bufferSize(1 << 16)
              .build(new OutputStreamWriter(out, UTF_8));
      try {
        csv.writeRecord(header);
        rows.accept(csv);
      } catch (UncheckedIOException failure) {
        throw Objects.requireNonNull(failure.getCause());
      }
      csv.flush();
    };
  }

  /**
   * A user's text, with an apostrophe before it if a spreadsheet would run it as a formula. Text
   * that already looks so guarded gets one more, so that the reader can always take one off.
   */
  public static String text(String value) {
    int start = 0;
    while (start < value.length() && value.charAt(start) == '\'') {
      start++;
    }
    boolean formula = start < value.length() && FORMULA_STARTS.indexOf(value.charAt(start)) >= 0;
    return formula ? "'" + value : value;
  }

  /** The text that {@link #text} was given. */
  public static String unguarded(String cell) {
    return cell.startsWith("'") && text(cell.substring(1)).equals(cell) ? cell.substring(1) : cell;
  }
}

package org.flexhedra.formats.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.OutputStreamWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Parallel;

/** The one dialect of CSV that Flexhedra writes: UTF-8, commas and line feeds. */
@Internal
public final class Csv {

  private static final int PARTS_PER_THREAD = 8;

  private Csv() {}

  /** A file with this header, and the records that {@code rows} writes. */
  public static Content of(List<String> header, Consumer<CsvWriter> rows) {
    return out -> {
      CsvWriter csv = dialect().build(new OutputStreamWriter(out, UTF_8));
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
   * Like {@link #of}, for many items, whose records are made on all cores.
   *
   * @param records adds the records of the item with a number; several threads call it at once
   */
  static Content ofMany(
      List<String> header, ZoneId zone, int items, int itemsPerPart, ObjIntConsumer<Rows> records) {
    return out -> {
      of(header, csv -> {}).writeTo(out);
      int round = itemsPerPart * PARTS_PER_THREAD * Parallel.threads();
      for (int done = 0; done < items; done += round) {
        int before = done;
        List<Rows> parts =
            Parallel.map(
                Math.min(round, items - done),
                itemsPerPart,
                (from, to) -> {
                  Rows rows = new Rows(zone);
                  for (int item = before + from; item < before + to; item++) {
                    records.accept(rows, item);
                  }
                  return rows;
                });
        for (Rows part : parts) {
          part.writeTo(out);
        }
      }
      out.flush();
    };
  }

  /** One cell, in quotes if it needs them. */
  static String quoted(String cell) {
    StringWriter line = new StringWriter();
    dialect().bufferSize(0).build(line).writeRecord(cell);
    return line.getBuffer().substring(0, line.getBuffer().length() - 1);
  }

  private static CsvWriter.CsvWriterBuilder dialect() {
    return CsvWriter.builder().lineDelimiter(LineDelimiter.LF);
  }
}

package org.flexhedra.formats.read.internal.table;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import de.siegmar.fastcsv.reader.RecordType;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.source.InputLimits;
import org.flexhedra.formats.read.internal.source.Text;
import org.jspecify.annotations.Nullable;

/** Separated text, in one dialect. */
final class CsvGrid implements Grid {
  private final Text text;
  private final char separator;
  // Each line is one quoted field, as a spreadsheet saves a file that it failed to split.
  private final boolean wrapped;
  private final boolean padsQuotes;

  CsvGrid(Text text, char separator, boolean wrapped) {
    this.text = text;
    this.separator = separator;
    this.wrapped = wrapped;
    // The parser that allows this is slower, so it is used only where it is needed.
    this.padsQuotes =
        separator > ' '
            && Stream.of(separator + " \"", "\" " + separator, "\" \r", "\" \n")
                .anyMatch(text.head()::contains);
  }

  @Override
  public String description() {
    String kind =
        switch (separator) {
          case ',' -> "CSV";
          case '\t' -> "TSV";
          case ';' -> "CSV with semicolons";
          default -> "CSV with \"" + separator + "\"";
        };
    return kind + ", " + text.encoding();
  }

  @Override
  public List<String> warnings() {
    return text.warnings();
  }

  @Override
  public char separator() {
    return separator;
  }

  @Override
  public void scan(Predicate<Row> visitor, DoubleConsumer progress) {
    Fields fields = new Fields();
    try (Reader reader = text.open(progress)) {
      Iterator<Row> rows = dialect().build(fields, reader).iterator();
      for (Row row = fields.next(rows); row != null; row = fields.next(rows)) {
        if (row.width() > 0 && !visitor.test(wrapped ? unwrap(row) : row)) {
          return;
        }
      }
    } catch (IOException e) {
      throw text.unreadable(e);
    }
  }

  private Row unwrap(Row row) {
    if (row.width() > 1) {
      return row;
    }
    Fields fields = new Fields();
    fields.linesBefore = row.line() - 1L;
    Row inner = fields.next(dialect().build(fields, row.text(0)).iterator());
    return inner == null || inner.width() == 0 ? row : inner;
  }

  private CsvReader.CsvReaderBuilder dialect() {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
        .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
        .allowUnclosedQuote(false)
        .trimWhitespacesAroundQuotes(padsQuotes)
        .maxBufferSize(InputLimits.ROW_CHARS);
  }

  private final class Fields extends CsvCallbackHandler<Row> {
    private String[] cells = new String[16];
    private int count;
    private int chars;
    private long line;
    private long linesBefore;

    @Nullable Row next(Iterator<Row> rows) {
      try {
        return rows.hasNext() ? rows.next() : null;
      } catch (UncheckedIOException e) {
        throw text.unreadable(Objects.requireNonNull(e.getCause()));
      } catch (CsvParseException e) {
        throw e.getCause() instanceof InvalidInputException refusal ? refusal : malformed(e);
      }
    }

    @Override
    protected void beginRecord(long startingLine) {
      line = linesBefore + startingLine;
      count = 0;
      chars = 0;
      if (line > Integer.MAX_VALUE) {
        throw text.source().refusal("has more than 2 billion lines. Split it.");
      }
    }

    @Override
    protected void addField(char[] buffer, int offset, int length, boolean quoted) {
      chars += length;
      if (chars > InputLimits.ROW_CHARS || count == InputLimits.COLUMNS) {
        throw tooLong();
      }
      if (count == cells.length) {
        cells = Arrays.copyOf(cells, 2 * count);
      }
      cells[count++] = Cells.trim(new String(buffer, offset, length));
    }

    @Override
    protected Row buildRecord() {
      return new Row((int) line, Arrays.copyOf(cells, count), null);
    }

    @Override
    protected RecordType getRecordType() {
      return count == 0 ? RecordType.EMPTY : RecordType.DATA;
    }

    @Override
    protected int getFieldCount() {
      return count;
    }

    @Override
    protected void setComment(char[] buffer, int offset, int length) {
      throw new IllegalStateException("Comments are not switched on.");
    }

    @Override
    protected void setEmpty() {
      count = 0;
    }

    private InvalidInputException malformed(CsvParseException fault) {
      Throwable cause = fault.getCause() == null ? fault : fault.getCause();
      return String.valueOf(cause.getMessage()).contains("buffer size")
          ? tooLong()
          : text.source()
              .refusal(line, "a quote is opened and not properly closed. Close it, or remove it.");
    }

    private InvalidInputException tooLong() {
      return text.source()
          .refusal(
              line,
              "the row has more than 1,000,000 characters or 16,384 fields. Look for a quote that"
                  + " is not closed, or for lost line ends.");
    }
  }
}
